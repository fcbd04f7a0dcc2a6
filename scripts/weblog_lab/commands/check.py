"""make check, in the handout: the student's score so far."""

import textwrap

from weblog_lab.grading import cells, marking
from weblog_lab.runtime import dataset, execution, startup
from weblog_lab.runtime.project import NOTEBOOKS, SCRIPTS, Problem, number_setting, say

RELEASED = SCRIPTS / "released"


def main() -> None:
    seconds = number_setting("TIMEOUT", marking.CELL_SECONDS)
    log = dataset.chosen()
    startup.prepare()
    say(f"Dataset: {log.name}")
    score = most = 0.0
    for file in sorted(RELEASED.glob("*.ipynb")):
        released = execution.read(file)
        if not cells.checks(released):
            continue
        print(f"\n{file.name}", flush=True)
        try:
            notebook = cells.restored(execution.read(NOTEBOOKS / file.name), released)
        except (Problem, OSError) as problem:
            missing = isinstance(problem, FileNotFoundError)
            print(f"  notebooks/{file.name} is missing." if missing else f"  {problem}")
            most += sum(map(cells.points, cells.checks(released)))
            continue
        outcome = marking.mark(notebook, log.variables(), seconds)
        for cell in cells.checks(released):
            fault = outcome.faults[cells.label(cell)]
            earned = 0 if fault else cells.points(cell)
            score, most = score + earned, most + cells.points(cell)
            verdict = textwrap.indent(fault or "Right.", " " * 15).lstrip()
            print(f"  {cells.label(cell):<5} {earned:g} / {cells.points(cell):<2g} {verdict}")
    print(f"\nScore so far: {score:g} of {most:g} points.", flush=True)
    if score < most:
        raise Problem("Not full marks yet. Save your notebooks before you check again.")
