# NOT YET RUN: this workflow has never been run on GitHub. `.ci/run` is the check that is in use.
name: test (not yet run)

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
        python: ["3.11", "3.13"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - name: Each command once, as users install it
        run: |
          python -m pip install ".[solvers]"
          python .ci/smoke.py
      - run: python -m pip install -e ".[dev]"
      - name: What differs between systems, and the runs of earlier releases
        run: python -m pytest tests/tariff/systems tests/tariff/test_format_1.py
      # The markets' real files are not in the repository, and with CI=true a skipped test fails the run.
      - name: The other tests
        if: runner.os == 'Linux'
        run: CI=false python -m pytest -n auto --dist loadfile -m "not slow"
