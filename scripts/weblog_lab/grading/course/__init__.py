"""A course folder and its gradebook. This package alone imports nbgrader."""

from weblog_lab.grading.course.course import configure

# A stored course's nbgrader_config.py imports it from here.
__all__ = ["configure"]
