import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { inPackages } from './checkout.ts';
import { TEST_PACKAGES, VIRTUAL_DISPLAY_PACKAGES } from './debian.ts';
import { hasDisplay } from './display.mjs';
import { run } from './run.ts';
import { readPlaywrightReport, readVitestReport, type TestResults } from './test-report.ts';

// Room for a 3840×2160 window and its frame.
const SCREEN = '-screen 0 4096x2304x24';

export const APP_TEST_PACKAGES = [...TEST_PACKAGES, ...(hasDisplay() ? [] : VIRTUAL_DISPLAY_PACKAGES)];

const XVFB_FLAGS = ['-a', '-s', SCREEN];
/** Saves the current display in variables that playwright.config.ts reads, and starts a second one. */
const SECOND_XVFB = ['sh', '-c', 'SECOND_DISPLAY=$DISPLAY SECOND_XAUTHORITY=$XAUTHORITY exec xvfb-run "$@"', 'sh'];

/** Runs Node, on one or two virtual displays if there is no other. */
export function runWithDisplay(args: string[], env = process.env, displays: 1 | 2 = 1): Promise<number> {
  if (hasDisplay()) return run(process.execPath, args, { env });
  const second = displays === 2 ? [...SECOND_XVFB, ...XVFB_FLAGS] : [];
  return run('xvfb-run', [...XVFB_FLAGS, ...second, process.execPath, ...args], { env });
}

/** Runs the lint and the type check side by side. Returns whether both passed. */
export async function runLintAndTypes(): Promise<boolean> {
  const runs = ['lint', 'typecheck'].map((name) => run(process.execPath, [process.env.npm_execpath!, 'run', name]));
  return (await Promise.all(runs)).every((code) => code === 0);
}

export function runUnitTests(args: string[]): Promise<TestResults> {
  return collectResults((report) => runVitest(report, ['--reporter=default', ...args]), readVitestReport);
}

/** Runs the tests that start no other program; vitest.config.ts skips the rest. */
export function runInProcessTests(args: string[]): Promise<TestResults> {
  // A test that is skipped midway may leave a temporary folder, so those go where the report is, and are removed with it.
  return collectResults(
    (report) => runVitest(report, ['--mode=check', '--reporter=dot', ...args], { TMPDIR: path.dirname(report) }),
    readVitestReport,
  );
}

export function runAppTests(args: string[]): Promise<TestResults> {
  const playwright = [inPackages('@playwright/test/cli.js'), 'test', '--reporter=list,json', ...args];
  return collectResults(
    (report) => runWithDisplay(playwright, { ...process.env, PLAYWRIGHT_JSON_OUTPUT_FILE: report }, 2),
    readPlaywrightReport,
  );
}

function runVitest(report: string, args: string[], variables: NodeJS.ProcessEnv = {}): Promise<number> {
  const vitest = [inPackages('vitest/vitest.mjs'), 'run', '--reporter=json', `--outputFile.json=${report}`];
  // Each worker thread that a test starts would otherwise strip the sources' types again.
  const env = { NODE_COMPILE_CACHE: inPackages('.cache/compiled'), ...process.env, ...variables };
  return run(process.execPath, [...vitest, ...args], { env });
}

/** Starts a test runner with the path for its JSON report, and reads that afterwards. */
async function collectResults(
  start: (report: string) => Promise<number>,
  read: (json: string) => TestResults,
): Promise<TestResults> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'cartwright-'));
  const report = path.join(folder, 'report.json');
  try {
    const code = await start(report);
    const results = fs.existsSync(report)
      ? read(fs.readFileSync(report, 'utf8'))
      : { passed: 0, failed: 0, skipped: 0, suites: [] };
    // A runner can fail with no failed test, as when a file does not load. That must not read as "0 failed".
    return { ...results, failed: Math.max(results.failed, code === 0 ? 0 : 1) };
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
