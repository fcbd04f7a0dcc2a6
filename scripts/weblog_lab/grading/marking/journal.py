"""What JShell says about a cell. The kernel's Journal.java writes it down."""

import json
from dataclasses import dataclass, field
from pathlib import Path

NULL, UNANSWERED = "NULL", "UNANSWERED"


@dataclass(frozen=True)
class Facts:
    declared: list[str] = field(default_factory=list)  # its variables, methods and classes
    missing: list[str] = field(default_factory=list)  # the names for want of which it failed
    thrown: list[str] = field(default_factory=list)  # NULL or UNANSWERED, if it threw that
    qualified: list[str] = field(default_factory=list)  # the reply to Grader.qualify


def take(file: Path) -> Facts:
    """Returns what was written since the last time. A student's code may have spoiled it."""
    facts = Facts()
    try:
        for fact, value in map(json.loads, file.read_text("utf-8").split("\n")[:-1]):
            vars(facts)[fact].append(str(value))
    except (OSError, ValueError, TypeError, KeyError):
        return Facts()
    finally:
        file.unlink(missing_ok=True)
    return facts
