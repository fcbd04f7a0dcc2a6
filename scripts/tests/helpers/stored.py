"""The files that earlier releases wrote, and what those releases did with them."""

import shutil
import zipfile
from dataclasses import dataclass

import nbformat

from support import read_json
from weblog_lab.runtime.project import SCRIPTS


@dataclass(frozen=True)
class Release:
    version: str
    story: int  # of its sample
    checks: int  # that pass in its notebooks
    scores: tuple[str, ...]  # of its course's students

    def __str__(self):
        return self.version

    @property
    def folder(self):
        return SCRIPTS / "tests" / "releases" / self.version

    @property
    def checksums(self):
        return read_json(self.folder / "checksums.json")

    def unpacked(self, name, folder):
        shutil.unpack_archive(self.folder / name, folder)
        return folder

    def notebooks(self):
        """Returns them by the number of the part, or "report"."""
        with zipfile.ZipFile(self.folder / "notebooks.zip") as packed:
            texts = {name: packed.read(name).decode() for name in packed.namelist()}
        return {
            name.removesuffix(".ipynb").split("-")[0]: nbformat.reads(text, as_version=4)
            for name, text in texts.items()
        }


RELEASES = {
    release.version: release
    for release in (
        Release("0.1", story=0, checks=36, scores=("1.5", "23")),
        Release("0.2", story=1, checks=57, scores=("11.5", "22")),
        Release("0.3", story=2, checks=63, scores=("9", "22")),
    )
}
