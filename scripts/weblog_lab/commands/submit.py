"""make submit, in the handout"""

import zipfile

from weblog_lab.runtime.project import ROOT, parts, replacing, say


def main() -> None:
    with (
        replacing(ROOT / "submission.zip") as fresh,
        zipfile.ZipFile(fresh, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as packed,
    ):
        for part in parts():
            packed.write(part, part.name)
    say("Wrote submission.zip, with your notebooks as you last saved them.")
