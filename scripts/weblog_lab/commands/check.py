"""make check, in the handout: the student's score so far."""

import textwrap
from pathlib import Path

from nbformat import NotebookNode

from weblog_lab.grading import cells, diagnosis, jobs, marking, practice
from weblog_lab.grading.marking import Outcome
from weblog_lab.runtime import dataset, execution, library, selection, startup
from weblog_lab.runtime.project import NOTEBOOKS, Problem, number_setting, say, setting

_PASTED = "Right on your log, wrong on another. Compute it from the data: grading uses another log."

Notebooks = dict[str, NotebookNode]


def _logs() -> list[dict[str, str]]:
    """Returns the variables of the student's log, and for the sample those of a second one."""
    if setting("LOG"):
        return [dataset.chosen().variables()]
    library.build()
    return practice.synthetic_logs()


def _mark(
    work: Notebooks, released: Notebooks, log: dict[str, str], seconds: int
) -> dict[str, Outcome]:
    env = {**log, "WEBLOG_RECORDED": str(practice.RECORDED)}
    with marking.Marker(env, seconds, []) as marker:
        return {
            name: marker.mark(cells.restored(notebook, released[name]), released[name])
            for name, notebook in work.items()
        }


def _read(file: Path) -> NotebookNode | str:
    """Returns the student's notebook, or why there is none."""
    try:
        return execution.read(file)
    except FileNotFoundError:
        return f"notebooks/{file.name} is missing."
    except (Problem, OSError) as problem:
        return str(problem)


def _show(released: NotebookNode, own: Outcome, other: Outcome) -> tuple[float, float]:
    """Prints a part's exercises. Returns the points earned, and those that it cannot judge."""
    score = open_points = 0.0
    for label, points in cells.worth(released).items():
        fault = own.faults.get(label, "Marked by hand.")
        if fault is None and (elsewhere := other.faults.get(label)):
            fault = f"{_PASTED}\nThere: {elsewhere}"
        if label not in own.faults or fault == diagnosis.CANNOT_TELL:
            earned = "?"
            open_points += points
        else:
            earned = "0" if fault else f"{points:g}"
            score += float(earned)
        verdict = textwrap.indent(fault or "Right.", " " * 15).lstrip()
        print(f"  {label:<5} {earned} / {points:<2g} {verdict}")
    for note in dict.fromkeys([*own.notes, *other.notes]):
        if not note.endswith("does not compile"):
            print(f"  Note: {note}")
    return score, open_points


def main() -> None:
    files = selection.chosen(practice.RELEASED.glob("*.ipynb"), setting("PARTS"))
    handout = {file.name: execution.read(file) for file in files}
    released = {name: notebook for name, notebook in handout.items() if cells.is_graded(notebook)}
    if not released:
        say("These parts have no exercises with points.")
        return
    logs = _logs()
    job_count = min(jobs.count(), len(logs))
    seconds = jobs.stretched(number_setting("TIMEOUT", marking.CELL_SECONDS), job_count)
    startup.prepare()
    say(f"Running your notebooks on {' and on '.join(log['WEBLOG_DATASET'] for log in logs)} ...")
    found = {name: _read(NOTEBOOKS / name) for name in released}
    work = {name: notebook for name, notebook in found.items() if not isinstance(notebook, str)}
    with jobs.pool(job_count) as pool:
        outcomes = list(pool.map(lambda log: _mark(work, released, log, seconds), logs))

    score = open_points = 0.0
    for name, notebook in released.items():
        print(f"\n{name}")
        if name not in work:
            print(f"  {found[name]}")
            continue
        earned, unjudged = _show(notebook, outcomes[0][name], outcomes[-1][name])
        score, open_points = score + earned, open_points + unjudged
    most = sum(sum(cells.worth(notebook).values()) for notebook in released.values())
    print(f"\nScore so far: {score:g} of {most:g} points.", flush=True)
    if open_points:
        print(f"Points that only grading can give: {open_points:g}.", flush=True)
    if score + open_points < most:
        print("Save your notebooks before you check again.", flush=True)
        if setting("WEBLOG_STRICT", "0") != "0":
            raise Problem("Not full marks, and WEBLOG_STRICT is set.")
