import path from 'node:path';

import { UserError } from '../files/index.ts';
import type { Target } from '../mister/index.ts';
import { keyOfCode } from '../zapscript/index.ts';
import { callApp, NotRunning, runInApp } from './client.ts';

interface Page {
  results: { path: string }[];
  pagination?: { nextCursor?: string };
}

const quoted = (text: string): string => `"${text.replace(/["^]/g, '^$&')}"`;

export async function appTarget(home: string): Promise<Target> {
  const { launchers } = await callApp<{ launchers: { id: string; systemId?: string }[] }>(home, 'launchers').catch(
    (thrown: unknown) => {
      if (!(thrown instanceof NotRunning)) throw thrown;
      throw new UserError('Cartwright is not running, or its API is off. Start it, or name a MiSTer with --target.');
    },
  );
  const { systemDefaults } = await callApp<{ systemDefaults: { system: string; launcher: string }[] }>(
    home,
    'settings',
  );
  async function run(script: string): Promise<void> {
    const { problem } = await runInApp(home, script);
    if (problem) throw new UserError(problem);
  }
  return {
    async keyboard(steps) {
      for (const step of steps) {
        if (step.kind === 'tap') keyOfCode(step.code);
        else if ('code' in step) throw new UserError('No key was sent: only a MiSTer takes {XX and }XX. Use :XX.');
      }
      return {
        key: async (code, isDown) => (isDown ? run(`**input.key:${code}`) : undefined),
        mounts: async () => JSON.stringify(await callApp(home, 'media.active', {})),
        close: async () => {},
      };
    },

    async loadRom({ system }, file, core) {
      const launcher = launchers.find(({ id }) => id === core)?.id;
      if (core && !launcher) throw new UserError(`The app has no launcher "${core}". Take one from list_core.`);
      const options = Object.entries({ system, launcher }).flatMap(([name, value]) =>
        value ? `${name}=${quoted(value)}` : [],
      );
      await run(`**launch:${quoted(path.resolve(file))}${options.length > 0 ? '?' : ''}${options.join('&')}`);
    },

    loadCore: (file) => run(`**launch:${quoted(path.resolve(file))}`),

    coreOf: async ({ system }) =>
      system &&
      (systemDefaults.find((one) => one.system === system)?.launcher ??
        launchers.find(({ systemId }) => systemId === system)?.id),

    async gamesOf({ system, extensions, id }) {
      const games: string[] = [];
      if (!system) return games;
      let cursor: string | undefined;
      do {
        const page: Page = await callApp(home, 'media.search', { systems: [system], maxResults: 1000, cursor });
        games.push(...page.results.map((game) => game.path));
        cursor = page.pagination?.nextCursor;
      } while (cursor);
      return id.includes('.') ? games.filter((game) => extensions.includes(path.extname(game).toLowerCase())) : games;
    },

    async listen(command) {
      throw new UserError(`The app does not report presses, so ${command} needs a MiSTer. Name one with --target.`);
    },
  };
}
