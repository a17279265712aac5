# Every push to main and every pull request gets the quick check and the whole suite, side by side.
name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  # With no build and no Debian packages, so it also fails if a test in it comes to need either.
  check:
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          cache: npm
      - run: npm run check

  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          # The oldest that is supported, so that the hand-over to Node 24 is tested.
          node-version: 20
          cache: npm
      # As root, which installs the Debian packages and lets the tests mount drives and install the .deb.
      # The runtime is the one that releases use.
      - run: sudo env "PATH=$PATH" CI=true CARTWRIGHT_RUNTIME=current npm test
      - name: Keep the screenshots and what the failed tests left
        if: failure()
        uses: actions/upload-artifact@v6
        with:
          name: test-results
          path: test-results
          if-no-files-found: ignore
          retention-days: 14
