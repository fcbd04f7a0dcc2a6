"""A course folder and its gradebook. This package alone imports nbgrader."""

from typing import Any


def configure(c: Any, root: str) -> None:
    """Sets nbgrader up for a course folder. Courses that users keep call this by name."""
    from weblog_lab.grading.course import course

    course.configure(c, root)
