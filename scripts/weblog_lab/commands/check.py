"""make check, in the handout: the student's score so far."""

import json
import textwrap
from dataclasses import replace
from pathlib import Path

from nbformat import NotebookNode

from weblog_lab.grading.marking import diagnosis, jobs, rules
from weblog_lab.grading.marking.marker import CELL_SECONDS, mark_submission
from weblog_lab.grading.marking.outcome import DOES_NOT_COMPILE, Outcome
from weblog_lab.grading.notebooks import cells, practice
from weblog_lab.runtime import dataset, execution, library, selection, startup
from weblog_lab.runtime.project import NOTEBOOKS, Problem, number_setting, say, setting, shown
from weblog_lab.runtime.settings import KernelSettings

_ABOUT_THE_SECOND_LOG = """
Grading uses a log like the second one, which has other names and numbers than yours, and rare cases.
So an answer has to come from the data, by every rule of its task. To see that log, run this in a cell:
  Dataset<Row> secondDf = Lab.logsDf({java_path});
To run your notebooks and their checks on it:
  make lab LOG={short_path}"""

Notebooks = dict[str, NotebookNode]


def _logs() -> list[KernelSettings]:
    """Returns the settings of the student's log, and for the sample those of a second one."""
    if setting("LOG"):
        return [dataset.chosen().settings()]
    library.build()
    return practice.synthetic_logs()


def _mark(
    work: Notebooks, released: Notebooks, log: KernelSettings, seconds: int
) -> dict[str, Outcome]:
    chosen = rules.chosen() or rules.Rules()
    kernel_settings = replace(log, recorded=str(practice.RECORDED), rules=chosen.for_kernel)
    marked = {name: cells.restored(notebook, released[name]) for name, notebook in work.items()}
    mark_submission(marked, released, kernel_settings, seconds)
    return {name: Outcome.of(notebook) for name, notebook in marked.items()}


def _read(file: Path) -> NotebookNode | str:
    """Returns the student's notebook, or why there is none."""
    try:
        return execution.read(file)
    except FileNotFoundError:
        return f"notebooks/{file.name} is missing."
    except (Problem, OSError) as problem:
        return str(problem)


def _loses_on_second_log(cell: NotebookNode, own: Outcome, other: Outcome) -> bool:
    label = cells.label(cell)
    is_worse = own.faults[label] is None or other.points(cell) < own.points(cell)
    return other.faults[label] is not None and is_worse


def _judged(cell: NotebookNode, own: Outcome, other: Outcome) -> tuple[float | None, str]:
    """Returns an exercise's points, or None if only grading can give them, and what to say."""
    label = cells.label(cell)
    if not cells.is_check(cell):
        return None, "Marked by hand."
    if own.faults[label] == diagnosis.CANNOT_TELL:
        # The results that release 0.3 recorded are for another sample, but for this second log.
        own = other
    if own.faults[label] == diagnosis.CANNOT_TELL:
        return None, diagnosis.CANNOT_TELL
    if _loses_on_second_log(cell, own, other):
        here = "Right on your log, but not on the second log:"
        if own.faults[label]:
            here = f"{own.faults[label]}\nMore is wrong on the second log:"
        return other.points(cell), f"{here}\n{other.feedback(label)}"
    # A slip may show on the second log alone, and then so does its follow-through.
    is_plainly_right = own.faults[label] is None and label not in own.remarks
    return own.points(cell), (other if is_plainly_right else own).feedback(label)


def _show(released: NotebookNode, own: Outcome, other: Outcome) -> tuple[float, float]:
    """Prints a part's exercises. Returns the points earned, and those that it cannot judge."""
    score = open_points = 0.0
    for cell in filter(cells.is_scored, released.cells):
        earned, verdict = _judged(cell, own, other)
        score += earned or 0
        open_points += cells.points(cell) if earned is None else 0
        points = "?" if earned is None else f"{earned:g}"
        start = f"  {cells.label(cell):<5} {points} / {cells.points(cell):<2g} "
        print(start + textwrap.indent(verdict, " " * len(start)).lstrip())
    for note in dict.fromkeys([*own.notes, *other.notes]):
        if not note.endswith(DOES_NOT_COMPILE):
            print(f"  Note: {note}")
    return score, open_points


def _how_to_open(second_log: Path) -> str:
    # Java reads a JSON string as the same text.
    java_path = json.dumps(str(second_log), ensure_ascii=False)
    return _ABOUT_THE_SECOND_LOG.format(java_path=java_path, short_path=shown(second_log))


def main() -> None:
    files = selection.chosen(practice.RELEASED.glob("*.ipynb"), setting("PARTS"))
    handout = {file.name: execution.read(file) for file in files}
    released = {name: notebook for name, notebook in handout.items() if cells.is_graded(notebook)}
    if not released:
        say("These parts have no exercises with points.")
        return
    logs = _logs()
    job_count = min(jobs.count(), len(logs))
    seconds = jobs.stretched(number_setting("TIMEOUT", CELL_SECONDS), job_count)
    startup.prepare()
    say(f"Running your notebooks on {' and on '.join(str(log.dataset_name) for log in logs)} ...")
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
    if any(
        _loses_on_second_log(check, outcomes[0][name], outcomes[-1][name])
        for name in work
        for check in cells.checks(released[name])
    ):
        print(_how_to_open(Path(str(logs[-1].log))))
    most = sum(sum(cells.worth(notebook).values()) for notebook in released.values())
    print(f"\nScore so far: {score:g} of {most:g} points.", flush=True)
    if open_points:
        print(f"Points that only grading can give: {open_points:g}.", flush=True)
    if round(most - score - open_points, 6) > 0:
        print("Save your notebooks before you check again.", flush=True)
        if KernelSettings.inherited().strict not in (None, "0"):
            raise Problem("Not full marks, and WEBLOG_STRICT is set.")
