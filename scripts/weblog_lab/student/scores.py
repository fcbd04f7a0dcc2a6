"""RESULTS: what make check found, as JUnit XML or JSON."""

import json
import os
import re
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from xml.etree import ElementTree

from weblog_lab.runtime.project import ROOT, Problem, path_setting, replacing, setting, shown

_NOT_IN_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


@dataclass(frozen=True)
class Verdict:
    points: float | None  # None if only grading can give them
    words: str
    is_right: bool = False  # which the points do not tell, for an exercise that has none

    @property
    def status(self) -> str:
        return "skipped" if self.points is None else "passed" if self.is_right else "failed"


@dataclass(frozen=True)
class Exercise:
    part: str
    label: str
    most: float
    verdict: Verdict


def score(exercises: list[Exercise]) -> float:
    return round(sum(exercise.verdict.points or 0 for exercise in exercises), 6)


def most(exercises: list[Exercise]) -> float:
    return round(sum(exercise.most for exercise in exercises), 6)


def left_to_grading(exercises: list[Exercise]) -> float:
    return most([exercise for exercise in exercises if exercise.verdict.points is None])


def chosen_file() -> Path | None:
    """Refuses a RESULTS that could not be written, before any time is spent."""
    if not setting("RESULTS"):
        return None
    if Path(setting("RESULTS")).suffix.lower() not in (".xml", ".json"):
        raise Problem(f"RESULTS must end in .xml or .json, and {setting('RESULTS')!r} does not.")
    file = path_setting("RESULTS", ROOT)
    folder = next(parent for parent in file.parents if parent.exists())
    if file.is_dir():
        raise Problem(f"Cannot write {shown(file)}: it is a folder.")
    if not (folder.is_dir() and os.access(folder, os.W_OK)):
        raise Problem(f"Cannot write {shown(file)}: {folder} is no folder that you may write in.")
    return file


def write(exercises: list[Exercise], file: Path) -> None:
    with replacing(file) as fresh:
        fresh.write_bytes((_xml if file.suffix.lower() == ".xml" else _json)(exercises))


def _json(exercises: list[Exercise]) -> bytes:
    rows = [
        {
            "part": exercise.part,
            "exercise": exercise.label,
            "status": exercise.verdict.status,
            "score": exercise.verdict.points,
            "max_score": exercise.most,
            "message": exercise.verdict.words,
        }
        for exercise in exercises
    ]
    totals = {
        "score": score(exercises),
        "max_score": most(exercises),
        "left_to_grading": left_to_grading(exercises),
    }
    return f"{json.dumps({**totals, 'exercises': rows}, indent=1)}\n".encode()


def _counts(exercises: list[Exercise]) -> dict[str, str]:
    statuses = [exercise.verdict.status for exercise in exercises]
    counts = {"tests": len(statuses), "failures": statuses.count("failed"), "errors": 0}
    return {name: str(count) for name, count in counts.items()}


def _xml(exercises: list[Exercise]) -> bytes:
    add = ElementTree.SubElement
    root = ElementTree.Element("testsuites", _counts(exercises), name="make check")
    for part, group in groupby(exercises, lambda exercise: exercise.part):
        own, name = list(group), part.removesuffix(".ipynb")
        skipped = sum(exercise.verdict.points is None for exercise in own)
        suite = add(root, "testsuite", _counts(own), name=name, skipped=str(skipped))
        for exercise in own:
            verdict = exercise.verdict
            case = add(suite, "testcase", classname=name, name=exercise.label)
            if verdict.status == "skipped":
                add(case, "skipped", message=verdict.words)
            elif verdict.status == "failed":
                add(case, "failure", message=verdict.words.partition("\n")[0]).text = verdict.words
            points = "?" if verdict.points is None else f"{verdict.points:g}"
            add(case, "system-out").text = f"{points} / {exercise.most:g} {verdict.words}"
    ElementTree.indent(root)
    text = _NOT_IN_XML.sub("\ufffd", ElementTree.tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'.encode()
