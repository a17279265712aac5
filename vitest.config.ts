import path from 'node:path';

import type { Plugin } from 'vite';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** Starts the installation tests first. Last, where their small file would put them, they leave the other cores idle. */
class InstallsFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (moduleId.endsWith('/setup/install.test.ts') ? 0 : 1);
    return (await super.sort(files)).toSorted((one, other) => rank(one) - rank(other));
  }
}

/** Makes tests and scripts import no-programs.ts for node:child_process. The product keeps the real one. */
function noPrograms(): Plugin {
  const replacement = JSON.stringify(path.join(import.meta.dirname, 'tests/support/no-programs.ts'));
  return {
    name: 'no-programs',
    enforce: 'pre',
    transform(code, file) {
      if (!/^(tests|scripts)\b/.test(path.relative(import.meta.dirname, file))) return undefined;
      return { code: code.replace(/(?<=^import \{[^}]*\} from )'node:child_process'/m, replacement), map: null };
    },
  };
}

// `npm run check` gives the mode "check", in which only the in-process tests run.
export default defineConfig(({ mode }) => ({
  plugins: mode === 'check' ? [noPrograms()] : [],
  test: {
    include: ['tests/**/*.test.ts'],
    setupFiles: ['tests/support/seed.ts'],
    sequence: { sequencer: InstallsFirst },
    testTimeout: 120_000,
    expect: { poll: { timeout: 20_000 } },
    maxWorkers: '100%',
  },
}));
