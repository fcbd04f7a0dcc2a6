"""Finishes the copy that make kernel made, from inside it.

The class-data archive holds the paths of the jars, so it must be made where they will stay. The
launcher is a shell script: a user of the installed kernel needs none of our Python.
"""

import re
import shlex
import shutil
import sys

from weblog_lab.runtime import dataset, jvm, kernel, startup
from weblog_lab.runtime.project import RESOURCES, ROOT, VENV, Problem, setting

SCRIPT = "start-kernel.sh"


def _export(name: str, value: str) -> str:
    return f"export {name}={shlex.quote(value)}"


def _script(log: dataset.Dataset) -> str:
    java, *options = kernel.java_command()
    options.remove(jvm.SPARK_LOG_OPTION)
    defaults = {
        **jvm.DEFAULT_VARIABLES,
        **dataset.cluster(),
        "LOG_FORMAT": setting("LOG_FORMAT"),
        "WEBLOG_INTERACTIVE": "auto",
        "WEBLOG_WARM_UP": setting("WEBLOG_WARM_UP"),
        "WEBLOG_RECORDED": str(kernel.RECORDED),
    }
    variables = [
        *(
            f'[ -n "${name}" ] || {_export(name, value)}'
            for name, value in defaults.items()
            if value
        ),
        *(_export(name, value) for name, value in jvm.FIXED_VARIABLES.items()),
    ]
    blanks = {
        "JAVA": shlex.quote(java),
        "DATASET": "\n".join(f"  {_export(*item)}" for item in log.variables().items()),
        "VARIABLES": "\n".join(variables),
        "OPTIONS": " \\\n  ".join(map(shlex.quote, options)),
        "MAIN": shlex.join(kernel.main_classes()),
    }
    return re.sub(r"@([A-Z]+)@", lambda blank: blanks[blank[1]], (RESOURCES / SCRIPT).read_text())


def main() -> None:
    log = dataset.chosen()
    startup.prepare()
    (ROOT / SCRIPT).write_text(_script(log))
    # These served the run that made the archive.
    for leftover in (VENV, jvm.SPARK_LOG.parent):
        shutil.rmtree(leftover, ignore_errors=True)


if __name__ == "__main__":
    try:
        main()
    except (Problem, OSError) as problem:
        sys.exit(str(problem))
