"""Judges an exercise as if the earlier ones that it builds on were right.

The notebook runs a second time, unseen. Each exercise is judged first, and its wrong results are
then replaced with the right ones. No output and no message of that run is kept: only the verdicts.
"""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass

from nbformat import NotebookNode

from weblog_lab.grading.marking.dependencies import Declared, Dependencies
from weblog_lab.grading.marking.runner import Runner, Step
from weblog_lab.grading.notebooks import cells, javatext, scheme

_SETS_A_VARIABLE = re.compile(r"[\w<>,.?\[\]\s]+=(?!=)")


@dataclass(frozen=True)
class SecondVerdict:
    given: list[str]  # the exercises whose right results it had
    shares: list[bool]


class FollowThrough:
    def __init__(
        self, notebook: NotebookNode, released: NotebookNode, declared: Declared, failed: set[str]
    ) -> None:
        self._notebook = notebook
        self._handout = [cell.source for cell in released.cells if cell.cell_type == "code"]
        self._failed = failed
        self._links = Dependencies(notebook, released, declared)
        self.hopeful = {
            label for label in failed & self._links.attempted if failed & self._links.sources(label)
        }
        self._sources = set().union(*map(self._links.sources, self.hopeful))
        self._replaced: list[str] = []
        self.verdicts: dict[str, SecondVerdict] = {}
        self.irreplaceable: set[str] = set()

    def run(self, runner: Runner, ran_away: dict[Step, str]) -> None:
        """A cell that ran away is tried again only if a wrong result may have been the cause."""
        for (index, code), reason in ran_away.items():
            own = cells.exercise_at(self._notebook, index)
            if not (self._links.origins(code) & self._failed) - {own}:
                runner.left_out[index, code] = reason
        runner.attempt(lambda: self._run_cells(runner))

    def _run_cells(self, runner: Runner) -> None:
        self._replaced = []
        waiting = set(self.hopeful)
        since_last_check: list[str] = []
        for index in self._links.order:
            cell = self._notebook.cells[index]
            if not cells.is_check(cell):
                if not cells.is_given_chart(cell):
                    runner.cell(index, cell.source)
                since_last_check.append(cell.source)
                continue
            label = cells.label(cell)
            wrong = self._judge(runner, index) if label in self.hopeful | self._sources else []
            waiting.discard(label)
            if not waiting:
                return
            if wrong and label in self._sources:
                self._replace(runner, index, wrong, since_last_check)
            since_last_check = []

    def _judge(self, runner: Runner, index: int) -> list[scheme.Result]:
        """Returns the results that are wrong."""
        check = self._notebook.cells[index]
        label = cells.label(check)
        verdicts = [runner.share(index, share) for share in scheme.shares(check)]
        given = [source for source in self._replaced if source in self._links.sources(label)]
        is_barred = not self._links.barred(label).isdisjoint(self._replaced)
        # After a restart the first verdict stands, as a file may by then hold the right result.
        if label in self.hopeful and label not in self.verdicts:
            shares = [verdict.is_right for verdict in verdicts]
            self.verdicts[label] = SecondVerdict([] if is_barred else given, shares)
        return scheme.results("\n".join(v.share.code for v in verdicts if not v.is_right))

    def _replace(
        self, runner: Runner, index: int, wrong: list[scheme.Result], own_code: list[str]
    ) -> None:
        check = self._notebook.cells[index]
        self._replaced.append(cells.label(check))
        for result in wrong:
            own_columns = _columns(runner, index, result.variable)
            handout = [code for code in self._handout if result.variable in code]
            if not runner.set_right(index, result, handout):
                self.irreplaceable.add(cells.label(check))
            elif own_columns:
                self._fit_columns(runner, index, result.variable, own_columns)
        checked = {result.variable for result in scheme.results(check.source)}
        for statement in made_from({result.variable for result in wrong}, checked, own_code):
            runner.cell(index, statement)

    def _fit_columns(self, runner: Runner, index: int, variable: str, own: list[str]) -> None:
        below = self._links.order[self._links.order.index(index) :]
        later = [self._notebook.cells[place] for place in below]
        texts = [text for c in later if cells.is_written(c) for text in javatext.texts(c.source)]
        right = _columns(runner, index, variable)
        names, order = fitted(right, own, " ".join(texts))
        if (names, order) != (right, right):
            renamed = ", ".join(map(json.dumps, names))
            chosen = ", ".join(json.dumps(f"`{name}`") for name in order)
            runner.cell(index, f"{variable} = {variable}.toDF({renamed}).selectExpr({chosen});")


def _columns(runner: Runner, index: int, variable: str) -> list[str]:
    """Returns none for a variable that holds no DataFrame."""
    ran = runner.cell(index, f'System.out.println(String.join("\\n", {variable}.columns()));')
    return [] if ran.error else _printed(ran.cell).splitlines()


def _printed(ran: NotebookNode) -> str:
    return "".join(output.text for output in ran.outputs if output.get("name") == "stdout")


def fitted(right: list[str], own: list[str], later_texts: str) -> tuple[list[str], list[str]]:
    """Returns names for the right result's columns, and an order, that suit the student's code.

    If their table says hosts for count, and their later code does too, so must the right result.
    """
    spelling = {name.lower(): name for name in right}
    own = [spelling.get(name.lower(), name) for name in own]
    if len(set(own)) != len(own) or len(own) != len(right):
        return right, right
    pairs = zip((n for n in right if n not in own), (n for n in own if n not in right), strict=True)
    renamed = {
        old: new for old, new in pairs if re.search(rf"(?<!\w){re.escape(new)}(?!\w)", later_texts)
    }
    names = [renamed.get(name, name) for name in right]
    return names, own if set(own) == set(names) else names


def made_from(wrong: set[str], checked: set[str], sources: list[str]) -> Iterator[str]:
    """Yields the statements of an exercise that make a view or a variable from a wrong result."""
    stale: set[str] = set()
    for statement in (each for source in sources for each in javatext.statements(source)):
        made = set(javatext.views(statement))
        if _SETS_A_VARIABLE.match(statement):
            made.add(javatext.assigned(statement)[0])
        if checked & javatext.changed(statement):
            stale |= wrong & javatext.changed(statement)
        elif made and stale & javatext.words(statement):
            stale |= made
            yield statement.replace(".createTempView(", ".createOrReplaceTempView(")
