name: Test and package

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: ubuntu-24.04
            everything: true
            command: release/linux-unpacked/resources/command/tc08
          - os: ubuntu-24.04-arm
            command: release/linux-arm64-unpacked/resources/command/tc08
          - os: windows-latest
            command: release/win-unpacked/resources/command/tc08.cmd
          - os: macos-latest
            command: release/mac-arm64/TC-08 Recorder.app/Contents/Resources/command/tc08
          - os: macos-15-intel
            command: release/mac/TC-08 Recorder.app/Contents/Resources/command/tc08
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      # This Node is also the one that the packages' command runs on.
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          cache: npm

      # Done here, a failed download fails the job, where the tests would go on with the fallback Electron.
      - name: Install, with the official Electron
        run: |
          node --input-type=module -e "(await import('./scripts/lib/node-packages.mjs')).installNodePackages()"
          node node_modules/electron/install.js

      - uses: mamba-org/setup-micromamba@v2
        if: matrix.everything
        with:
          init-shell: none

      - name: Install the system's packages
        if: runner.os == 'Linux'
        run: |
          sudo "$(command -v node)" scripts/install-system.mjs
          # Chromium's sandbox needs user namespaces, which Ubuntu grants only to installed programs.
          sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0

      - name: Test everything, then the unit tests on the newest Node
        if: matrix.everything
        run: |
          npm test
          npm run test:current-node

      - name: Test what needs no Linux tool
        if: ${{ !matrix.everything }}
        run: |
          npm run build
          npm run typecheck
          npm run test:unit -- src-shared src-renderer src-main/acquisition src-main/review src-main/driver/simulator
          npm run test:e2e -- chart review calculations

      - run: npm run package

      - name: Record and export with the packaged command
        env:
          TC08: ${{ matrix.command }}
        run: |
          "$TC08" record --out trial.tc08 --simulate --channel 1=K --interval 200ms --duration 2s
          for format in csv xlsx h5; do "$TC08" export trial.tc08 --out "trial.$format"; done
          test "$(wc -l < trial.csv)" -gt 5

      - uses: actions/upload-artifact@v4
        with:
          name: packages-${{ matrix.os }}
          path: |
            release/*.exe
            release/*.dmg
            release/*.deb
            release/*.AppImage
          if-no-files-found: error
