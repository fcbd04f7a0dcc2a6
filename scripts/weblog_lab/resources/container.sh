#!/usr/bin/env bash
# The steps that make and start the lab's image and the students'. Each Containerfile calls them.
set -euo pipefail

lab=/opt/weblog-lab
work=/home/jovyan/work

# As root, on Debian 12: the system's packages and any named ones, and the user of Jupyter's images.
step_system() {
  export DEBIAN_FRONTEND=noninteractive
  apt-get update -qq
  apt-get install -y -qq --no-install-recommends \
    ca-certificates fontconfig fonts-dejavu-core git libharfbuzz0b make openjdk-17-jdk-headless \
    openssh-client python3 python3-venv tini tzdata "$@"
  apt-get clean
  rm -rf /var/lib/apt/lists/*
  useradd --create-home --shell /bin/bash --uid "${NB_UID:-1000}" --gid users jovyan
  install -d -o jovyan -g users "$work" "$lab"
}

# In the lab's folder: installs the named groups of Python packages, and prints their Python.
step_packages() {
  PYTHONPATH=scripts PIP_NO_CACHE_DIR=1 "${PYTHON:-python3}" -c 'import sys
from weblog_lab.runtime import environment
print(environment.prepare(sys.argv[1:]))' "$@"
}

# In the lab's folder: fetches and builds all that a later make would. Gradescope's image too.
# It is given the folder of the Python packages, if they lie elsewhere.
step_prepare() {
  python=$(step_packages notebooks teaching)
  export PYTHONPATH=scripts
  "$python" -c 'from weblog_lab.runtime import kernel, library; library.build(); kernel.archive()'
  # An image keeps whole seconds only, and the class-data archive holds each jar's exact time.
  find . "$@" -name '*.jar' -exec touch -t "$(date +%Y%m%d%H%M.%S)" {} +
  "$python" -c 'from weblog_lab.runtime import startup; startup.prepare()'
}

# As jovyan: prepares the image's copy, and leads all that a user would keep to the mounted folder.
step_install() {
  cd "$lab"
  step_prepare "$HOME/venv"
  mv notebooks original-notebooks
  ln -s "$work" work
  ln -s "$work/notebooks" notebooks
  for output in grades handout report run; do
    ln -s "$work/$output" "build/$output"
  done
}

need_writable_work() {
  if [ ! -w "$work" ]; then
    echo "User $(id -u) cannot write to the folder mounted at $work. See docs/install.md." >&2
    exit 1
  fi
}

# At each start of the lab's image: gives the mounted folder its notebooks if it has none.
step_start() {
  need_writable_work
  [ -e "$work/notebooks" ] || cp -R "$lab/original-notebooks" "$work/notebooks"
  cd "$lab"
  exec "$@"
}

# At each start of the students' image, which has only the tools: works in the mounted handout.
step_enter() {
  if [ ! -e "$work/scripts/common.mk" ]; then
    echo "No handout is mounted. In its folder, give docker run: -v \"\$PWD:$work\"" >&2
    exit 1
  fi
  need_writable_work
  cd "$work"
  exec "$@"
}

case ${1:-} in
  system | packages | prepare | install | start | enter) "step_$1" "${@:2}" ;;
  *) echo "Usage: $0 system|packages|prepare|install|start|enter [ARGUMENT...]" >&2; exit 2 ;;
esac
