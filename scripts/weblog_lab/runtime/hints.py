"""The page of errors that students read, with every hint that the kernel has."""

from pathlib import Path

from weblog_lab.runtime import jvm, library
from weblog_lab.runtime.project import ROOT, quietly, replacing

# The page without the lab's hints, which are in the jar. A course adds its own here.
COURSE_PAGE = ROOT / "docs" / "errors.md"
JAVA_OPTION = f"-Dweblog.hints={COURSE_PAGE}"


def write_page(notebooks: Path) -> None:
    """Writes it beside the notebooks, which link to it. JupyterLab sees no other folder."""
    java = jvm.command([library.JAR], jvm.QUICK_COMPILER_ONLY, JAVA_OPTION)
    with replacing(notebooks / "errors.md") as fresh:
        quietly("Writing errors.md", [*java, "weblog.kernel.errors.internal.HintPage", fresh])
