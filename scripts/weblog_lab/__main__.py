"""Starts a command, in the project's own Python environment if it needs one."""

import importlib
import os
import sys

# The pip groups of environment.yml that each command needs.
NEEDS = {
    "run": ["notebooks"],
    "lab": ["notebooks"],
    "report": ["notebooks"],
    "kernel": ["notebooks"],
    "check": ["notebooks"],
    "verify_nasa": ["notebooks"],
    "handout": ["notebooks", "teaching"],
    "grade": ["notebooks", "teaching"],
    "gradescope": ["notebooks", "teaching"],
    "autograder": ["notebooks"],
    "develop": ["notebooks", "teaching", "development"],
}
_OLD_PYTHON = """\
Python 3.11 or later is needed, and this is {}.{}. Get one with
  apt install python3.11 python3.11-venv    (Ubuntu 22.04; Debian 12 and Ubuntu 24.04 have one)
  brew install python                       (macOS)
or from https://www.python.org/downloads/, and name it: make PYTHON=python3.11 ..."""


def main() -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(_OLD_PYTHON.format(*sys.version_info))
    from weblog_lab.runtime import dataset, environment, jvm, lifetime, settings
    from weblog_lab.runtime.project import BUILD, SCRIPTS, Problem, path_setting, say, writing

    lifetime.stop_on_signals()
    lifetime.stop_with_make()
    command = sys.argv[1]
    # Taken out, so that a make that this command starts prepares its own environment.
    is_prepared = os.environ.pop(settings.IN_ENVIRONMENT, "")
    try:
        if command == "check":
            from weblog_lab.student import scores

            scores.chosen_file()
        if command in NEEDS and not is_prepared:
            jvm.java()
            if command in ("run", "lab", "report", "check", "kernel"):
                dataset.check_exists()
            python = str(environment.prepare(NEEDS[command]))
            env = {**os.environ, "PYTHONPATH": str(SCRIPTS), settings.IN_ENVIRONMENT: "1"}
            os.execve(python, [python, "-m", "weblog_lab", *sys.argv[1:]], env)
        with writing(path_setting("OUT", BUILD)):
            importlib.import_module(f"weblog_lab.commands.{command}").main(*sys.argv[2:])
    except (Problem, OSError) as problem:
        say(f"\n{problem}")
        return 1
    except KeyboardInterrupt:
        say("\nInterrupted.")
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main())
