"""make submit, in the handout"""

import json
import zipfile
from pathlib import Path

from weblog_lab.grading.notebooks import pictures
from weblog_lab.runtime.project import ROOT, Problem, parts, replacing, say, shown


def _without_outputs(file: Path) -> str:
    """Grading runs the cells again, and outputs can make a zip too large for a platform.

    The student's own charts stay, as a person marks them beside the reply that is about them.
    """
    try:
        notebook = json.loads(file.read_bytes())
        for cell in notebook["cells"]:
            if cell["cell_type"] == "code":
                cell.update(outputs=pictures.to_hand_in(cell), execution_count=None)
    except (ValueError, KeyError, TypeError) as error:
        raise Problem(f"{shown(file)} is no notebook ({error}). Nothing was packed.") from None
    return json.dumps(notebook, indent=1)


def main() -> None:
    if not parts():
        raise Problem(
            "There is no notebook in notebooks/ whose name starts with its part's number."
        )
    with (
        replacing(ROOT / "submission.zip") as fresh,
        zipfile.ZipFile(fresh, "w", zipfile.ZIP_DEFLATED) as packed,
    ):
        for part in parts():
            packed.writestr(part.name, _without_outputs(part))
    say("Wrote submission.zip, with your notebooks as you last saved them.")
    say("Their outputs are left out, but for your own charts.")
