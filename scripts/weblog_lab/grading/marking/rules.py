"""The rules of marking. A course keeps those that it was made with, and so its marks."""

from nbformat import NotebookNode

from weblog_lab.grading.notebooks import replies, scheme
from weblog_lab.runtime.project import Problem, setting


class Rules:
    """Today's rules."""

    number = 3
    # What a kernel's checks are told. The library's MarkingRules has their side.
    for_kernel = ""
    has_follow_through = True
    notice = ""

    def shares(self, check: NotebookNode) -> list[scheme.Share]:
        return scheme.shares(check)

    def withdrawable(self, released: NotebookNode) -> list[str]:
        """Returns the exercises that lose a mark given by hand when their work is replaced."""
        return replies.labels(released)


class RulesOfRelease02(Rules):
    """All that releases 0.1 and 0.2 did otherwise."""

    number = 2
    for_kernel = "2"
    has_follow_through = False
    notice = (
        "This course keeps the rules of release 0.2. For follow-through, shares and today's"
        f" checks, grade with RULES={Rules.number}."
    )

    def shares(self, check: NotebookNode) -> list[scheme.Share]:
        return scheme.whole(check)

    def withdrawable(self, released: NotebookNode) -> list[str]:
        return []


_ALL = (Rules(), RulesOfRelease02())


def numbered(number: int) -> Rules:
    found = next((rules for rules in _ALL if rules.number == number), None)
    if found is None:
        raise ValueError(f"there are no rules {number!r}")
    return found


def chosen() -> Rules | None:
    """Returns the command's RULES, if it has any."""
    number = setting("RULES")
    found = next((rules for rules in _ALL if str(rules.number) == number), None)
    if number and found is None:
        raise Problem(f"RULES must be 3, or 2 for those of release 0.2, not {number!r}.")
    return found
