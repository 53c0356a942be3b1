name: Installer

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  windows:
    runs-on: windows-2022
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install NSIS
        run: choco install nsis --yes --no-progress
      - name: Build
        run: python installer/build.py
      - name: Install, smoke-test and uninstall
        run: ./installer/smoke_setup.ps1
      - uses: actions/upload-artifact@v4
        with:
          name: spectrumpy-windows
          path: dist/spectrumpy-*
          if-no-files-found: error
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: smoke-test-windows
          path: build/smoke
      - name: Run the tests
        run: python installer/start.py --test

  linux:
    # The program runs on the glibc that it was built on and later ones, so this is an old release.
    runs-on: ubuntu-22.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Build and smoke-test
        run: bash .ci/frozen
      - uses: actions/upload-artifact@v4
        with:
          name: spectrumpy-linux
          path: dist/spectrumpy-*
          if-no-files-found: error
