#!/bin/sh
# Starts the weblog-lab kernel, and writes nothing in this folder. `make kernel` filled it in.
java=@JAVA@
if [ ! -x "$java" ]; then
  echo "The kernel's Java is gone: $java. Run make kernel again." >&2
  exit 1
fi

# Only this user can open the scratch folder. The kernel removes it when it ends.
scratch=$(mktemp -d "${TMPDIR:-/tmp}/weblog-XXXXXXXX") || exit 1
home=${HOME:-$scratch}
logs=${XDG_STATE_HOME:-$home/.local/state}/weblog-lab
(umask 077 && mkdir -p "$logs") 2>/dev/null && [ -w "$logs" ] || logs=$scratch

@VARIABLES@

# The Spark UI is for a person at this machine. It has no password, so a hub goes without.
ui=false
if [ -n "$JPY_SESSION_NAME$VSCODE_PID" ] && [ -z "$JUPYTERHUB_USER" ]; then
  ui=true
fi

# JAVA_OPTS is split at blanks, and no file names are matched in it.
set -f
exec "$java" \
  -Dspark.ui.enabled=$ui \
  @OPTIONS@ \
  @SCRATCH@ \
  -Duser.home="$home" -Dweblog.sparkLog="$logs/spark.log" \
  $JAVA_OPTS \
  @MAIN@ "$1"
