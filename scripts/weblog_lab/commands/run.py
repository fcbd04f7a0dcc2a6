"""make run"""

import time
from dataclasses import replace

import nbformat

from weblog_lab.runtime import dataset, execution, pages, selection, startup
from weblog_lab.runtime.project import (
    BUILD,
    NOTEBOOKS,
    Problem,
    parts,
    path_setting,
    say,
    setting,
    shown,
)


def _show_section(heading: str) -> None:
    say(f" {heading[1:].split(')')[0]}" if heading.startswith("(") else " .", end="")


def main() -> None:
    out = path_setting("OUT", BUILD / "run")
    if out == NOTEBOOKS:
        raise Problem(
            "OUT must not be the notebooks' own folder: their outputs would go into them."
        )
    chosen = selection.chosen(parts(), setting("PARTS"))
    log = dataset.chosen()
    settings = replace(log.settings(), master=setting("MASTER"))
    startup.prepare()
    out.mkdir(parents=True, exist_ok=True)
    for part in chosen:
        for earlier in (out / part.name, out / f"{part.stem}.html"):
            earlier.unlink(missing_ok=True)
    say(f"Dataset: {log.name}")
    for part in chosen:
        started = time.monotonic()
        notebook = execution.read(part)
        say(f"{part.stem:<16}", end="")
        if setting("IJAVA_JAR") and execution.needs_jjava(notebook):
            say("  skipped: it needs JJava, the lab's usual kernel")
            continue
        try:
            passed = execution.run(part.name, notebook, settings, _show_section)
        finally:
            # Also after a failure, to show how far it got.
            nbformat.write(notebook, out / part.name)
            (out / f"{part.stem}.html").write_text(pages.export(notebook, part.stem), "utf-8")
        checks = f", {passed} checks passed" if passed else ""
        say(f"  ok{checks}, {time.monotonic() - started:.0f} s")
    say(f"The notebooks and their HTML pages are in {shown(out)}")
