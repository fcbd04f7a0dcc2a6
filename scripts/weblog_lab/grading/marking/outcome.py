"""What marking found in one notebook, as its metadata keeps it."""

import dataclasses
from dataclasses import dataclass, field
from typing import Any, Self

from nbformat import NotebookNode, from_dict, v4

from weblog_lab.grading.notebooks import cells

# How a note ends that is for the instructor: the student's feedback has the error itself.
DOES_NOT_COMPILE = "a cell does not compile"


@dataclass
class Outcome:
    faults: dict[str, str | None] = field(default_factory=dict)  # None for a right exercise
    notes: list[str] = field(default_factory=list)  # what went wrong besides
    partial: dict[str, float] = field(default_factory=dict)  # the part of a wrong one that is right
    remarks: dict[str, str] = field(default_factory=dict)  # on shares and follow-through

    @classmethod
    def of(cls, notebook: NotebookNode) -> Self:
        return cls.read(notebook.metadata.get(cells.FINDINGS, {}))

    @classmethod
    def read(cls, data: Any) -> Self:
        """Raises ValueError for anything that marking does not write."""
        try:
            found = cls(**data)
            texts = [*found.notes, *found.remarks.values()]
            texts += [fault for fault in found.faults.values() if fault is not None]
            is_sound = (
                isinstance(found.notes, list)
                and all(isinstance(text, str) for text in texts)
                and all(0 <= part <= 1 for part in found.partial.values())
            )
        except (TypeError, AttributeError):
            is_sound = False
        if not is_sound:
            raise ValueError("this is not what marking writes")
        return found

    def points(self, check: NotebookNode) -> float:
        label = cells.label(check)
        if label in self.faults and self.faults[label] is None:
            return cells.points(check)
        return round(self.partial.get(label, 0) * cells.points(check), 2)

    def feedback(self, label: str) -> str:
        fault = self.faults.get(label, "Not run.")
        return "\n".join(filter(None, [fault, self.remarks.get(label)])) or "Right."

    def write(self, notebook: NotebookNode) -> None:
        """nbgrader scores a check by its outputs, so only the verdict stays there."""
        notebook.metadata[cells.FINDINGS] = from_dict(dataclasses.asdict(self))
        for check in cells.checks(notebook):
            check.outputs = self._verdict(check)

    def _verdict(self, check: NotebookNode) -> list[NotebookNode]:
        label = cells.label(check)
        if self.faults.get(label, "") is None:
            return [printed(self.remarks.get(label, "All checks passed."))]
        if points := self.points(check):
            # nbgrader takes a cell's value for its partial credit.
            value = v4.new_output("execute_result", data={"text/plain": str(points)})
            return [printed(self.feedback(label)), value]
        return [error(self.feedback(label))]


def printed(line: str) -> NotebookNode:
    output: NotebookNode = v4.new_output("stream", name="stdout", text=f"{line}\n")
    return output


def error(text: str) -> NotebookNode:
    output: NotebookNode = v4.new_output("error", ename="Failed", evalue=text, traceback=[text])
    return output
