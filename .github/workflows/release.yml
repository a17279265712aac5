# A tag such as v0.1.0 builds the installers and leaves them in a draft release. docs/installing.md lists the secrets.
name: Release

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

env:
  # Never the fallback: if Electron cannot be downloaded, the build fails.
  CARTWRIGHT_RUNTIME: current

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        # Each on its own system and processor, as npm installs only that one's binaries.
        os: [ubuntu-24.04, ubuntu-24.04-arm, windows-2025, macos-15, macos-15-intel]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          package-manager-cache: false
      - name: Check that the tag is the version
        if: github.ref_type == 'tag'
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      # Apart from the next steps, so that no install script sees a secret.
      - name: Install the packages
        run: npm run prebuild

      - name: Package for Linux
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y xvfb libgtk-3-0t64 libasound2t64 libnss3 libgbm1 fonts-dejavu-core
          npm run package
        env:
          CARTWRIGHT_MAINTAINER: ${{ vars.CARTWRIGHT_MAINTAINER }}
      - name: Package for Windows
        if: runner.os == 'Windows'
        run: npm run package
        env:
          WIN_CSC_LINK: ${{ secrets.WINDOWS_CERTIFICATE }}
          WIN_CSC_KEY_PASSWORD: ${{ secrets.WINDOWS_CERTIFICATE_PASSWORD }}
      - name: Package for macOS
        if: runner.os == 'macOS'
        run: npm run package
        env:
          CSC_LINK: ${{ secrets.MAC_CERTIFICATE }}
          CSC_KEY_PASSWORD: ${{ secrets.MAC_CERTIFICATE_PASSWORD }}
          CSC_INSTALLER_LINK: ${{ secrets.MAC_INSTALLER_CERTIFICATE }}
          CSC_INSTALLER_KEY_PASSWORD: ${{ secrets.MAC_INSTALLER_CERTIFICATE_PASSWORD }}
          APPLE_ID: ${{ secrets.APPLE_ID }}
          APPLE_APP_SPECIFIC_PASSWORD: ${{ secrets.APPLE_APP_SPECIFIC_PASSWORD }}
          APPLE_TEAM_ID: ${{ secrets.APPLE_TEAM_ID }}

      - name: Install and try it on Linux
        if: runner.os == 'Linux'
        run: |
          sudo apt-get install -y ./dist/*.deb
          xvfb-run -a node scripts/package/smoke.ts /opt/Cartwright/cartwright-app cartwright
      - name: Install and try it on Windows
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          Start-Process (Get-Item dist/*.exe).FullName -ArgumentList /S -Wait
          $env:Path += ';' + [Environment]::GetEnvironmentVariable('Path', 'Machine')
          node scripts/package/smoke.ts "$env:ProgramFiles\Cartwright\Cartwright.exe" cartwright
      - name: Install and try it on macOS
        if: runner.os == 'macOS'
        run: |
          sudo installer -pkg dist/*.pkg -target /
          node scripts/package/smoke.ts /Applications/Cartwright.app/Contents/MacOS/Cartwright cartwright

      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.os }}
          path: |
            dist/*.deb
            dist/*.exe
            dist/*.pkg
          if-no-files-found: error
          compression-level: 0

  draft:
    if: github.ref_type == 'tag'
    needs: package
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          merge-multiple: true
      - run: |
          sha256sum -- * | tee "$RUNNER_TEMP/SHA256SUMS"
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes ./* "$RUNNER_TEMP/SHA256SUMS"
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
