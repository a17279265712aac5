import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { inPackages } from './checkout.ts';
import { TEST_PACKAGES, VIRTUAL_DISPLAY_PACKAGES } from './debian.ts';
import { hasDisplay } from './display.mjs';
import { run } from './run.ts';

export interface Tally {
  passed: number;
  failed: number;
  skipped: number;
}

interface VitestReport {
  numTotalTests: number;
  numPassedTests: number;
  numFailedTests: number;
}

interface PlaywrightReport {
  stats: Record<'expected' | 'unexpected' | 'flaky' | 'skipped', number>;
}

// Room for a 3840×2160 window and its frame.
const SCREEN = '-screen 0 4096x2304x24';

export const APP_TEST_PACKAGES = [...TEST_PACKAGES, ...(hasDisplay() ? [] : VIRTUAL_DISPLAY_PACKAGES)];

const XVFB_FLAGS = ['-a', '-s', SCREEN];
/** Keeps the display that it was given for playwright.config.ts, and starts another. */
const ON_ANOTHER = ['sh', '-c', 'SECOND_DISPLAY=$DISPLAY SECOND_XAUTHORITY=$XAUTHORITY exec xvfb-run "$@"', 'sh'];

/** Runs Node, on one or two virtual displays if there is no other. */
export function runWithDisplay(args: string[], env = process.env, displays: 1 | 2 = 1): Promise<number> {
  if (hasDisplay()) return run(process.execPath, args, { env });
  const second = displays === 2 ? [...ON_ANOTHER, ...XVFB_FLAGS] : [];
  return run('xvfb-run', [...XVFB_FLAGS, ...second, process.execPath, ...args], { env });
}

export function runUnitTests(args: string[]): Promise<Tally> {
  const vitest = [inPackages('vitest/vitest.mjs'), 'run', '--reporter=default', '--reporter=json'];
  // Each worker thread that a test starts would otherwise strip the sources' types again.
  const env = { NODE_COMPILE_CACHE: inPackages('.cache/compiled'), ...process.env };
  return tally<VitestReport>(
    (report) => run(process.execPath, [...vitest, `--outputFile.json=${report}`, ...args], { env }),
    ({ numTotalTests: total, numPassedTests: passed, numFailedTests: failed }) => ({
      passed,
      failed,
      skipped: total - passed - failed,
    }),
  );
}

export function runAppTests(args: string[]): Promise<Tally> {
  const playwright = [inPackages('@playwright/test/cli.js'), 'test', '--reporter=list,json', ...args];
  return tally<PlaywrightReport>(
    (report) => runWithDisplay(playwright, { ...process.env, PLAYWRIGHT_JSON_OUTPUT_FILE: report }, 2),
    ({ stats }) => ({ passed: stats.expected + stats.flaky, failed: stats.unexpected, skipped: stats.skipped }),
  );
}

/** Prints the closing line and returns the exit code. */
export function summarise(...tallies: Tally[]): number {
  const sum = (outcome: keyof Tally): number => tallies.reduce((total, each) => total + each[outcome], 0);
  console.log(`\n${sum('passed')} passed, ${sum('failed')} failed, ${sum('skipped')} skipped`);
  return sum('failed') === 0 ? 0 : 1;
}

async function tally<Report>(
  runWith: (report: string) => Promise<number>,
  count: (report: Report) => Tally,
): Promise<Tally> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'cartwright-report-'));
  const report = path.join(folder, 'report.json');
  try {
    const code = await runWith(report);
    const counted = fs.existsSync(report)
      ? count(JSON.parse(fs.readFileSync(report, 'utf8')) as Report)
      : { passed: 0, failed: 0, skipped: 0 };
    // A runner can fail with no failed test, as when a file does not load. That must not read as "0 failed".
    return { ...counted, failed: Math.max(counted.failed, code === 0 ? 0 : 1) };
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
