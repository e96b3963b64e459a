# The checks of .ci/run, on three systems. This workflow has not yet run on GitHub: only Linux is known to pass.
name: Checks

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  checks:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, python: "3.11" }
          - { os: macos-latest, python: "3.13" }
          - { os: windows-latest, python: "3.12" }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    env:
      PYTHON: python
      PYTHONUTF8: "1"
      CROSSDOCK_REQUIRE_BROWSER: "1"
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
          cache: pip
      - if: runner.os == 'Windows'
        run: choco install make --no-progress
      - id: chrome
        uses: browser-actions/setup-chrome@v2
      - run: make lint
      - run: make .venv/installed-benchmark test
        env:
          CROSSDOCK_CHROMIUM: ${{ steps.chrome.outputs.chrome-path }}

  lowest-versions:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: astral-sh/setup-uv@v6
      - run: make lowest
