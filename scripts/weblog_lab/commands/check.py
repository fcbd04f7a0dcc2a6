"""make check, in the handout: the student's score so far."""

import itertools
import json
import textwrap
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from nbformat import NotebookNode, from_dict

from weblog_lab.grading.marking import diagnosis, jobs, rules
from weblog_lab.grading.marking.marker import CELL_SECONDS, mark_submission
from weblog_lab.grading.marking.outcome import DOES_NOT_COMPILE, Outcome
from weblog_lab.grading.notebooks import cells, practice, scheme
from weblog_lab.runtime import dataset, library, selection, startup
from weblog_lab.runtime.project import ROOT, Problem, number_setting, say, setting, shown
from weblog_lab.runtime.settings import KernelSettings
from weblog_lab.student import scores, work
from weblog_lab.student.scores import Exercise, Verdict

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
    notebooks: Notebooks,
    released: Notebooks,
    log: KernelSettings,
    seconds: int,
    on_part: Callable[[str], None],
) -> dict[str, Outcome]:
    chosen = rules.chosen() or rules.Rules()
    kernel_settings = replace(log, recorded=str(practice.RECORDED), rules=chosen.for_kernel)
    marked = {name: cells.restored(book, released[name]) for name, book in notebooks.items()}
    mark_submission(marked, released, kernel_settings, seconds, on_part=on_part)
    return {name: Outcome.of(notebook) for name, notebook in marked.items()}


def _run(
    notebooks: Notebooks, released: Notebooks, logs: list[KernelSettings]
) -> list[dict[str, Outcome]]:
    """Returns what marking finds on each log, and tells how far it has got."""
    job_count = min(jobs.count(), len(logs))
    seconds = jobs.stretched(number_setting("TIMEOUT", CELL_SECONDS), job_count)
    startup.prepare()
    say(f"Running your notebooks on {' and on '.join(str(log.dataset_name) for log in logs)} ...")
    steps, total = itertools.count(1), len(notebooks) * len(logs)

    def on_log(log: KernelSettings) -> dict[str, Outcome]:
        which = "your log" if log is logs[0] else "the second log"

        def on_part(name: str) -> None:
            # With its line's end, so that it does not mix with another thread's.
            say(f"  [{next(steps)}/{total}] {name} has run on {which}\n", end="")

        return _mark(notebooks, released, log, seconds, on_part)

    with jobs.pool(job_count) as pool:
        return list(pool.map(on_log, logs))


def _loses_on_second_log(cell: NotebookNode, own: Outcome, other: Outcome) -> bool:
    label = cells.label(cell)
    is_worse = own.faults[label] is None or other.points(cell) < own.points(cell)
    return other.faults[label] is not None and is_worse


def _judged(cell: NotebookNode, own: Outcome, other: Outcome) -> Verdict:
    """Judges an exercise by what marking found on the student's log and on the second."""
    label = cells.label(cell)
    if not cells.is_check(cell):
        return Verdict(None, "Marked by hand.")
    if own.faults[label] == diagnosis.CANNOT_TELL:
        # The results that release 0.3 recorded are for another sample, but for this second log.
        own = other
    if own.faults[label] == diagnosis.CANNOT_TELL:
        return Verdict(None, diagnosis.CANNOT_TELL)
    if _loses_on_second_log(cell, own, other):
        here = "Right on your log, but not on the second log:"
        if own.faults[label]:
            here = f"{own.faults[label]}\nMore is wrong on the second log:"
        return Verdict(other.points(cell), f"{here}\n{other.feedback(label)}")
    # A slip may show on the second log alone, and then so does its follow-through.
    is_right = own.faults[label] is None
    if is_right and scheme.HIDDEN_HERE in cell.source:
        return Verdict(None, "Nothing is wrong so far. Grading also runs hidden tests.")
    told = other if is_right and label not in own.remarks else own
    return Verdict(own.points(cell), told.feedback(label), is_right)


def _exercises(part: str, released: NotebookNode, own: Outcome, other: Outcome) -> list[Exercise]:
    return [
        Exercise(part, cells.label(cell), cells.points(cell), _judged(cell, own, other))
        for cell in filter(cells.is_scored, released.cells)
    ]


def _show(exercises: list[Exercise], notes: list[str]) -> None:
    for exercise in exercises:
        verdict = exercise.verdict
        points = "?" if verdict.points is None else f"{verdict.points:g}"
        start = f"  {exercise.label:<5} {points} / {exercise.most:<2g} "
        print(start + textwrap.indent(verdict.words, " " * len(start)).lstrip())
    for note in dict.fromkeys(notes):
        if not note.endswith(DOES_NOT_COMPILE):
            print(f"  Note: {note}")


def _report(
    released: Notebooks, found: work.Work, outcomes: list[dict[str, Outcome]]
) -> list[Exercise]:
    """Prints each part's exercises, and returns them all."""
    everything = []
    for name, notebook in released.items():
        if name in found.parts:
            best, *others = found.parts[name]
            print(f"\n{name}" + ("" if best.file.name == name else f", from {shown(best.file)}"))
            own, other = outcomes[0][name], outcomes[-1][name]
            doubled = [
                f"{shown(v.file)} is this part too; {shown(best.file)} counts" for v in others
            ]
            exercises = _exercises(name, notebook, own, other)
            _show(exercises, [*own.notes, *other.notes, *doubled])
        else:
            named = (why for why in found.broken if name in why)
            why = next(named, f"notebooks/{name} is missing.")
            print(f"\n{name}\n  {why}")
            lacking = Outcome(dict.fromkeys(cells.worth(notebook), why))
            exercises = _exercises(name, notebook, lacking, lacking)
        everything += exercises
    return everything


def _how_to_open(second_log: Path) -> str:
    # Java reads a JSON string as the same text.
    java_path = json.dumps(str(second_log), ensure_ascii=False)
    return _ABOUT_THE_SECOND_LOG.format(java_path=java_path, short_path=shown(second_log))


def _check(released: Notebooks, found: work.Work) -> list[Exercise]:
    for why in found.broken:
        say(f"Left out: {why}")
    present = (name for name in released if name in found.parts)
    notebooks = {name: from_dict(found.parts[name][0].notebook) for name in present}
    logs = _logs()
    outcomes = _run(notebooks, released, logs)
    exercises = _report(released, found, outcomes)
    if any(
        _loses_on_second_log(check, outcomes[0][name], outcomes[-1][name])
        for name in notebooks
        for check in cells.checks(released[name])
    ):
        print(_how_to_open(Path(str(logs[-1].log))))
    return exercises


def _sum_up(exercises: list[Exercise]) -> None:
    score, most = scores.score(exercises), scores.most(exercises)
    print(f"\nScore so far: {score:g} of {most:g} points.", flush=True)
    if open_points := scores.left_to_grading(exercises):
        print(f"Points that only grading can give: {open_points:g}.", flush=True)
    if round(most - score - open_points, 6) > 0:
        print("Save your notebooks before you check again.", flush=True)
        if KernelSettings.inherited().strict not in (None, "0"):
            raise Problem("Not full marks, and WEBLOG_STRICT is set.")


def main() -> None:
    results = scores.chosen_file()
    handout = work.released_in(ROOT)
    wanted = selection.chosen(map(Path, handout), setting("PARTS"))
    chosen = {file.name: from_dict(handout[file.name]) for file in wanted}
    released = {name: notebook for name, notebook in chosen.items() if cells.is_graded(notebook)}
    exercises = _check(released, work.find(ROOT, handout)) if released else []
    if results:
        scores.write(exercises, results)
        say(f"\nWrote {shown(results)}.")
    if exercises:
        _sum_up(exercises)
    else:
        say("These parts have no exercises with points.")
