# Runs make check at each push. The score is in the log, and results.xml is kept with the run.
name: Check
on: [push, workflow_dispatch]
permissions:
  contents: read
concurrency:
  group: check-${{ github.ref }}
  cancel-in-progress: true
jobs:
  check:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: 17
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: environment.yml
      # Or each push would fetch Spark again.
      - uses: actions/cache@v5
        with:
          path: jars/dependencies
          key: jars-${{ hashFiles('jars/dependencies.json') }}
      - run: make check RESULTS=results.xml
        env:
          # The quick start takes longer to prepare than it saves in one run.
          ARCHIVE: 0
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: results
          path: results.xml
