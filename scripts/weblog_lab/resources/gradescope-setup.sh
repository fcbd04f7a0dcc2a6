#!/usr/bin/env bash
# Gradescope runs this once, as root, when it builds the autograder's image. It needs the network.
set -euo pipefail
cd "$(dirname "$0")/lab"
umask 022
# shellcheck source=/dev/null
. ../mirrors.sh

missing=()
if python3 -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
  export PYTHON=python3
else
  export PYTHON=python3.11
fi
"$PYTHON" -c 'import ensurepip' 2>/dev/null || missing+=("$PYTHON" "$PYTHON-venv")
javac --release 17 --version >/dev/null 2>&1 || missing+=(openjdk-17-jdk-headless)
for package in ca-certificates fontconfig fonts-dejavu-core libharfbuzz0b; do
  dpkg -s "$package" >/dev/null 2>&1 || missing+=("$package")
done
if [ ${#missing[@]} -gt 0 ]; then
  export DEBIAN_FRONTEND=noninteractive
  apt-get update -qq
  apt-get install -y -qq --no-install-recommends "${missing[@]}"
fi

bash scripts/weblog_lab/resources/container.sh prepare
"$PYTHON" -c 'import sys; print(sys.executable)' > ../python-path
# The student's code reads the lab and the log. Neither holds the seed, a solution or a hidden test.
chmod -R a+rX,go-w . ../materials
