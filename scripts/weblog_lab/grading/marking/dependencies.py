"""Which earlier exercises a student's answers build on, going by the names that their cells use."""

from collections import defaultdict
from collections.abc import Mapping

from nbformat import NotebookNode

from weblog_lab.grading.notebooks import cells, javatext, scheme

# The names that JShell says a cell declares, by its place in the notebook.
Declared = Mapping[int, list[str]]


class Dependencies:
    """A name leads back to an exercise if it is one of its results, or was made from one.

    That errs on the side of too many, which costs only time.
    """

    def __init__(self, notebook: NotebookNode, released: NotebookNode, declared: Declared) -> None:
        self._checks = {cells.label(check): check for check in cells.checks(released)}
        self._labels = list(self._checks)
        self._notebook = notebook
        self._cells = notebook.cells
        self._origins: dict[str, set[str]] = defaultdict(set)
        for label, check in self._checks.items():
            for result in scheme.results(check.source):
                self._origins[result.variable].add(label)
        self._used: dict[str, set[str]] = {}
        self.attempted: set[str] = set()  # the exercises that have more than the handout's stubs
        self.order = self._in_running_order()  # the places of the code cells
        self._follow_names(declared)

    def sources(self, label: str) -> set[str]:
        """Returns the exercises whose right results this one may be given."""
        named, is_all = scheme.builds_on(self._checks[label])
        used = set() if is_all else self._used[label] & self._before(label)
        return used.union(named, *map(self.sources, named))

    def barred(self, label: str) -> set[str]:
        """Returns the exercises whose right results must not help this one, itself included."""
        later = set(self._labels) - self._before(label)
        return later | (self._used[label] - self.sources(label))

    def origins(self, code: str) -> set[str]:
        return set().union(*(self._origins.get(word, ()) for word in javatext.words(code)))

    def _before(self, label: str) -> set[str]:
        return set(self._labels[: self._labels.index(label)])

    def _variables(self, labels: list[str]) -> set[str]:
        checks = (self._checks[label] for label in labels)
        return {result.variable for check in checks for result in scheme.results(check.source)}

    def _in_running_order(self) -> list[int]:
        """A check whose answer cells were deleted stands last. It has to come before later work."""
        order = [index for index, cell in enumerate(self._cells) if cell.cell_type == "code"]
        sets = {index: set(javatext.assigned(self._cells[index].source)) for index in order}
        places = {cells.label(self._cells[i]): i for i in order if cells.is_check(self._cells[i])}
        for number, label in reversed(list(enumerate(self._labels))):
            own, later = self._variables([label]), self._variables(self._labels[number + 1 :])
            above = order[: order.index(places[label])]
            start = max((at + 1 for at, i in enumerate(above) if sets[i] & own), default=0)
            first = next((i for i in above[start:] if sets[i] & later), None)
            if own and first is not None:
                order.remove(places[label])
                order.insert(order.index(first), places[label])
        return order

    def _follow_names(self, declared: Declared) -> None:
        used: set[str] = set()
        has_work = False
        for index in self.order:
            cell = self._cells[index]
            origins = self.origins(cell.source)
            if cells.is_check(cell):
                label = cells.label(cell)
                self._used[label] = used | origins
                for variable in self._variables([label]):
                    self._origins[variable] |= used
                if has_work:
                    self.attempted.add(label)
                used, has_work = set(), False
                continue
            for name in javatext.changed(cell.source).union(declared.get(index, ())):
                self._origins[name] |= origins
            # A cell without points, such as 5f's chart, may follow its exercise's check.
            is_practice = cells.exercise_at(self._notebook, index) in self._used
            if cells.is_written(cell) and not (cells.is_answer(cell) and is_practice):
                used |= origins
                has_work = True
