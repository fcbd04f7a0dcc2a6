"""A copy of what a submission may read of its course: the logs, its data and recorded results."""

import shutil
from dataclasses import replace
from pathlib import Path

from weblog_lab.runtime import data_files, log_files
from weblog_lab.runtime.project import Problem
from weblog_lab.runtime.settings import KernelSettings

_RECORDED, _HANDOUT_LOG, _DATA = "recorded.jsonl", "handout.log", "data"


def copy(kernel_settings: KernelSettings, folder: Path) -> KernelSettings:
    """Fills a new folder, which anyone may read. Returns settings whose paths start from there."""
    location = str(kernel_settings.log)
    log = log_files.path(location)
    base = log_files.base(log)
    copies = {folder / "log" / file.relative_to(base): file for file in log_files.listed(log)}
    if not copies:
        raise Problem(f"The log {location} has no files.")
    others = {_RECORDED: kernel_settings.recorded, _HANDOUT_LOG: kernel_settings.handout_log}
    for name, original in others.items():
        if original and Path(original).exists():
            copies[folder / name] = Path(original)
    for target, source in copies.items():
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)
    if kernel_settings.data:
        data_files.copy(data_files.listed(Path(kernel_settings.data)), folder / _DATA)
    for path in (folder, *folder.rglob("*")):
        path.chmod(0o755 if path.is_dir() else 0o644)
    return replace(
        kernel_settings,
        log=f"log/{log.relative_to(base)}",
        recorded=kernel_settings.recorded and _RECORDED,
        handout_log=kernel_settings.handout_log and _HANDOUT_LOG,
        data=kernel_settings.data and _DATA,
    )


def placed(kernel_settings: KernelSettings, folder: Path) -> KernelSettings:
    """Returns the settings of a copy that lies in the folder."""
    return replace(
        kernel_settings,
        log=f"{folder}/{kernel_settings.log}",
        recorded=kernel_settings.recorded and f"{folder}/{_RECORDED}",
        handout_log=kernel_settings.handout_log and f"{folder}/{_HANDOUT_LOG}",
        data=kernel_settings.data and f"{folder}/{_DATA}",
    )
