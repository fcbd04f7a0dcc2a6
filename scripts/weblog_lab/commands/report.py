"""make report: runs the report notebook, and turns its outputs into a page, JSON and CSV files."""

import datetime
import re
import zoneinfo
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

from weblog_lab.runtime import dataset
from weblog_lab.runtime.project import BUILD, NOTEBOOKS, Problem, path_setting, say, setting, shown


def _check_settings() -> None:
    if not setting("LOG"):
        raise Problem("Say which logs to report on: make report LOG=/var/log/nginx")
    for name in ("FROM", "TO"):
        try:
            if setting(name) and str(datetime.date.fromisoformat(setting(name))) != setting(name):
                raise ValueError
        except ValueError:
            raise Problem(
                f"{name} must be a date such as 2024-03-05, not {setting(name)!r}."
            ) from None
    if setting("FROM") and setting("TO") and setting("FROM") > setting("TO"):
        raise Problem(f"FROM, {setting('FROM')}, is after TO, {setting('TO')}.")
    if not re.fullmatch(r"|UTC|[+-](0\d|1[0-4]):[0-5]\d", setting("ZONE")):
        try:
            zoneinfo.ZoneInfo(setting("ZONE"))
        except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
            raise Problem(
                f"ZONE must be a time zone such as Europe/Paris, UTC or +02:00, not {setting('ZONE')!r}."
            ) from None
    if setting("ANONYMIZE") not in ("", "0", "1"):
        raise Problem(f"ANONYMIZE must be 1 or 0, not {setting('ANONYMIZE')!r}.")


def main() -> None:
    _check_settings()
    out = path_setting("OUT", BUILD / "report")
    if out.is_relative_to(Path(setting("LOG")).expanduser().resolve()):
        raise Problem(
            f"OUT, {out}, is inside LOG, so the next report would read this one as a log."
        )
    with ThreadPoolExecutor() as background:
        checking = background.submit(dataset.chosen)
        # Jupyter's modules take about as long to load as the log takes to check.
        from weblog_lab.reporting import contents, files, wording
        from weblog_lab.runtime import execution, startup

        log = checking.result()
    startup.prepare()
    out.mkdir(parents=True, exist_ok=True)
    notebook = execution.read(NOTEBOOKS / "report.ipynb")
    settings = replace(log.settings(), master=setting("MASTER"), is_report=True)
    say("Reading the log ...")
    execution.run("report.ipynb", notebook, settings)
    report = contents.of(notebook)
    files.write(report, out)
    for finding in report.findings or []:
        say("- " + "".join(wording.log_text(text) for _, text in finding["parts"]))
    if report.findings == [] and report.looked_for:
        say(f"No finding. Looked for {'; '.join(report.looked_for)}.")
    say(f"Wrote {shown(out / 'report.html')}, with report.json and a CSV for each table")
