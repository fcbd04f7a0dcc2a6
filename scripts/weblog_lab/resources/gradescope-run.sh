#!/usr/bin/env bash
# Gradescope runs this as root, from /autograder, for each submission.
set -euo pipefail
cd "$(dirname "$0")"

# This stands if the run is killed.
mkdir -p results
cat > results/results.json <<'JSON'
{"score": 0, "output": "Not graded: the autograder stopped early, perhaps for want of memory or time. Tell your instructor."}
JSON

# The student's code runs as nobody, who may read the lab and the log, and nothing else here.
# The notebooks in source/released hold the hidden tests.
chmod a+x,go-w . source
find . source -mindepth 1 -maxdepth 1 ! -path ./source ! -path source/lab ! -path source/materials \
  ! -type l -exec chmod go= {} +

PYTHONPATH="$PWD/source/lab/scripts" exec "$(cat source/python-path)" -m weblog_lab autograder "$PWD"
