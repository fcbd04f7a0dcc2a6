"""What run_autograder calls on Gradescope. It has no make target."""

import json
from pathlib import Path

from weblog_lab.grading.platforms import gradescope
from weblog_lab.runtime.project import replacing


def main(autograder: str) -> None:
    results = gradescope.grade(Path(autograder, "source"), Path(autograder, "submission"))
    with replacing(Path(autograder, "results", "results.json")) as fresh:
        fresh.write_text(json.dumps(results, indent=1))
