#!/usr/bin/env bash
# Every step that makes and starts the container. The Containerfile only calls them in turn.
set -euo pipefail

lab=/opt/weblog-lab
work=/home/jovyan/work

# As root, on Debian 12: the system's packages, and the user that Jupyter's own images have.
step_system() {
  export DEBIAN_FRONTEND=noninteractive
  apt-get update -qq
  apt-get install -y -qq --no-install-recommends \
    bubblewrap ca-certificates fontconfig fonts-dejavu-core libharfbuzz0b make maven \
    openjdk-17-jdk-headless python3 python3-venv tini tzdata
  apt-get clean
  rm -rf /var/lib/apt/lists/*
  useradd --create-home --shell /bin/bash --uid "${NB_UID:-1000}" --gid users jovyan
  install -d -o jovyan -g users "$work" "$lab"
}

# In the lab's folder: fetches and builds all that a later make would. Gradescope's image too.
step_prepare() {
  export PYTHONPATH=scripts PIP_NO_CACHE_DIR=1
  python=$("${PYTHON:-python3}" -c 'from weblog_lab.runtime import environment
print(environment.prepare(["notebooks", "teaching"]))')
  "$python" -c 'from weblog_lab.runtime import kernel, library; library.build(); kernel.archive()'
  # An image keeps whole seconds only, and the class-data archive holds each jar's exact time.
  find . -name '*.jar' -exec touch -t "$(date +%Y%m%d%H%M.%S)" {} +
  "$python" -c 'from weblog_lab.runtime import startup; startup.prepare()'
}

# As jovyan: prepares the image's copy, and leads all that a user would keep to the mounted folder.
step_install() {
  cd "$lab"
  step_prepare
  mv notebooks original-notebooks
  ln -s "$work" work
  ln -s "$work/notebooks" notebooks
  for output in grades handout report run; do
    ln -s "$work/$output" "build/$output"
  done
}

# At each start: gives the mounted folder its notebooks if it has none, and runs the command.
step_start() {
  if [ ! -w "$work" ]; then
    echo "User $(id -u) cannot write to the folder mounted at $work. See docs/install.md." >&2
    exit 1
  fi
  [ -e "$work/notebooks" ] || cp -R "$lab/original-notebooks" "$work/notebooks"
  cd "$lab"
  exec "$@"
}

case ${1:-} in
  system | prepare | install | start) "step_$1" "${@:2}" ;;
  *) echo "Usage: $0 system | prepare | install | start COMMAND..." >&2; exit 2 ;;
esac
