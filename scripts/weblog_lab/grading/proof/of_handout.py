"""Proves a handout on the students' logs, and gives it the recorded results that it may have."""

from dataclasses import replace
from pathlib import Path

from weblog_lab.grading.notebooks import practice
from weblog_lab.grading.proof import recording
from weblog_lab.grading.proof.proving import Proof
from weblog_lab.runtime import data_files, dataset, startup
from weblog_lab.runtime.project import ROOT, Problem, say, setting


def prove(proof: Proof, folder: Path, seed: int, grading_data: Path) -> None:
    proof.search(folder)
    if not proof.to_run:
        return
    startup.prepare()
    logs = practice.synthetic_logs(seed)
    if setting("LOG"):
        logs.append(dataset.chosen().settings())
    results = proof.run(logs)
    if results:
        proof.search(folder, results)
        for_students = recording.for_students(results, proof.handouts.values())
        recording.write(for_students, folder / practice.RECORDED.relative_to(ROOT))
    fixed = set(map(recording.key, recording.fixed(results)))
    if data_files.listed(data_files.FOR_GRADING):
        graded = replace(logs[1], data=str(grading_data), dataset_name="the files of grading-data/")
        same = fixed & set(map(recording.key, proof.run([graded])))
        if fixed and same == fixed:
            raise Problem(
                f"notebooks/grading-data/ gives the same {_names(same)} as the students' files, so a"
                " pasted value passes. Change the values that go into those results."
            )
        fixed = same
    if fixed:
        say(f"The same for everyone, so a pasted value passes: {_names(fixed)}.")


def _names(keys: set[tuple[str, str]]) -> str:
    return ", ".join(sorted({answer for answer, _ in keys}))
