import { defineConfig } from '@playwright/test';

// Windows on one display would take the focus from each other, so each worker has its own.
const { SECOND_DISPLAY, SECOND_XAUTHORITY, TEST_PARALLEL_INDEX } = process.env;
if (SECOND_DISPLAY && TEST_PARALLEL_INDEX === '1') {
  Object.assign(process.env, { DISPLAY: SECOND_DISPLAY, XAUTHORITY: SECOND_XAUTHORITY });
}

export default defineConfig({
  testDir: 'tests/app',
  testMatch: '*.spec.ts',
  outputDir: 'test-results/app',
  workers: SECOND_DISPLAY ? 2 : 1,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  timeout: 240_000,
  expect: { timeout: 30_000 },
});
