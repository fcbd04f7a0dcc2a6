"""The preprocessors, under the names by which a stored course's nbgrader_config.py knows them."""

from weblog_lab.grading.course.steps import (
    HideRubrics,
    Mark,
    RestoreChecks,
    ShowRubrics,
    StubSolutions,
)

__all__ = ["HideRubrics", "Mark", "RestoreChecks", "ShowRubrics", "StubSolutions"]
