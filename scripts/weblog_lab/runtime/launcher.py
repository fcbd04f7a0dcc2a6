"""Finishes the copy that make kernel made, from inside it.

The class-data archive holds the paths of the jars, so it must be made where they will stay. The
launcher is kernel.Launch as a shell script, so that its users need none of our Python. What the
script adds to that is for a folder that many users share, and that none of them can write to.
"""

import re
import shlex
import shutil
import sys

from weblog_lab.runtime import dataset, jvm, kernel, startup
from weblog_lab.runtime.project import RESOURCES, ROOT, Problem, setting
from weblog_lab.runtime.settings import KernelSettings

SCRIPT = "start-kernel.sh"


def _export(variables: dict[str, str]) -> str:
    return "export " + " ".join(f"{name}={shlex.quote(text)}" for name, text in variables.items())


def _default(variables: dict[str, str]) -> str:
    """Sets them all, unless the user has set the first."""
    return f'[ -n "${next(iter(variables))}" ] || {_export(variables)}'


def _script(log: dataset.Dataset) -> str:
    needs = kernel.launch()
    java, *options = needs.java
    options.remove(jvm.SPARK_LOG_OPTION)
    chosen = KernelSettings(
        log_format=setting("LOG_FORMAT"),
        master=setting("MASTER"),
        interactive="auto",
        warm_up=KernelSettings.inherited().warm_up,
    )
    defaults = needs.defaults | chosen.variables()
    variables = [
        _default(log.settings().variables()),
        *(_default({name: value}) for name, value in defaults.items() if value),
        *(_export({name: value}) for name, value in needs.fixed.items()),
        *(f'export {name}="{text}"' for name, text in kernel.scratch_variables("$scratch").items()),
    ]
    blanks = {
        "JAVA": shlex.quote(java),
        "VARIABLES": "\n".join(variables),
        "OPTIONS": " \\\n  ".join(map(shlex.quote, options)),
        "SCRATCH": " ".join(kernel.own_scratch_options('"$scratch"')),
        "MAIN": shlex.join(needs.main_classes),
    }
    return re.sub(r"@([A-Z]+)@", lambda blank: blanks[blank[1]], (RESOURCES / SCRIPT).read_text())


def main() -> None:
    log = dataset.chosen()
    startup.prepare()
    (ROOT / SCRIPT).write_text(_script(log))
    # These served the run that made the archive.
    for leftover in (kernel.jupyter_folder(), jvm.SPARK_LOG.parent):
        shutil.rmtree(leftover, ignore_errors=True)


if __name__ == "__main__":
    try:
        main()
    except (Problem, OSError) as problem:
        sys.exit(str(problem))
