// Reads the JSON reports of Vitest and Playwright, and prints what they come to.
import path from 'node:path';
import { root } from './checkout.ts';

export interface TestResults {
  passed: number;
  failed: number;
  skipped: number;
  /** How long the tests of each file took. */
  suites: { file: string; milliseconds: number }[];
}

interface VitestReport {
  numTotalTests: number;
  numPassedTests: number;
  numFailedTests: number;
  testResults: { name: string; startTime: number; endTime: number }[];
}

interface PlaywrightSuite {
  file: string;
  specs: { tests: { results: { duration: number }[] }[] }[];
  suites?: PlaywrightSuite[];
}

interface PlaywrightReport {
  config: { rootDir: string };
  stats: Record<'expected' | 'unexpected' | 'flaky' | 'skipped', number>;
  suites: PlaywrightSuite[];
}

const SLOWEST_SUITES_SHOWN = 10;

const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);

export function readVitestReport(json: string): TestResults {
  const report = JSON.parse(json) as VitestReport;
  return {
    passed: report.numPassedTests,
    failed: report.numFailedTests,
    skipped: report.numTotalTests - report.numPassedTests - report.numFailedTests,
    suites: report.testResults.map(({ name, startTime, endTime }) => ({
      file: name,
      milliseconds: endTime - startTime,
    })),
  };
}

function durationOf({ specs, suites = [] }: PlaywrightSuite): number {
  const results = specs.flatMap(({ tests }) => tests).flatMap((test) => test.results);
  return sum([...results.map(({ duration }) => duration), ...suites.map(durationOf)]);
}

export function readPlaywrightReport(json: string): TestResults {
  const { config, stats, suites } = JSON.parse(json) as PlaywrightReport;
  return {
    passed: stats.expected + stats.flaky,
    failed: stats.unexpected,
    skipped: stats.skipped,
    suites: suites.map((suite) => ({ file: path.join(config.rootDir, suite.file), milliseconds: durationOf(suite) })),
  };
}

/** Prints the slowest suites, then the totals as the last line. Returns the exit code. */
export function printSummary(...runs: TestResults[]): number {
  const suites = runs.flatMap((run) => run.suites).sort((one, other) => other.milliseconds - one.milliseconds);
  if (suites.length > 1) {
    console.log('\nSlowest suites:');
    for (const { file, milliseconds } of suites.slice(0, SLOWEST_SUITES_SHOWN)) {
      console.log(`${(milliseconds / 1000).toFixed(1).padStart(7)} s  ${path.relative(root, file)}`);
    }
  }
  const total = (outcome: 'passed' | 'failed' | 'skipped'): number => sum(runs.map((run) => run[outcome]));
  console.log(`\n${total('passed')} passed, ${total('failed')} failed, ${total('skipped')} skipped`);
  return total('failed') === 0 ? 0 : 1;
}
