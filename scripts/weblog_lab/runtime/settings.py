"""What a kernel is told. Only this module spells the variables, as Settings.java does in Java."""

import os
from dataclasses import dataclass, field, fields
from typing import Any, Self

# These two pass between our own processes, and mean nothing to a kernel.
IN_ENVIRONMENT = "WEBLOG_IN_ENVIRONMENT"
LISTEN = "WEBLOG_LISTEN"


def _variable(name: str) -> Any:
    return field(default=None, metadata={"variable": name})


@dataclass(frozen=True)
class KernelSettings:
    """None leaves a variable as the kernel inherits it. "" and False switch it off."""

    log: str | None = _variable("WEBLOG_LOG")
    dataset_name: str | None = _variable("WEBLOG_DATASET")
    log_format: str | None = _variable("LOG_FORMAT")
    # The folder from which a relative log starts.
    started_in: str | None = _variable("WEBLOG_STARTED_IN")
    master: str | None = _variable("WEBLOG_MASTER")
    # "1" if a person watches, and "auto" to leave that to each request.
    interactive: str | None = _variable("WEBLOG_INTERACTIVE")
    # "0" is off, for both.
    warm_up: str | None = _variable("WEBLOG_WARM_UP")
    strict: str | None = _variable("WEBLOG_STRICT")
    hides_charts: bool | None = _variable("WEBLOG_NO_CHARTS")
    is_report: bool | None = _variable("WEBLOG_REPORT")

    is_grading: bool | None = _variable("WEBLOG_GRADING")
    # "2" for the marking rules of release 0.2.
    rules: str | None = _variable("WEBLOG_RULES")
    ledger: str | None = _variable("WEBLOG_LEDGER")
    # The results of an instructor's own exercises, and whether they are being written.
    recorded: str | None = _variable("WEBLOG_RECORDED")
    is_recording: bool | None = _variable("WEBLOG_RECORDING")
    # The students' sample. The marker makes it the log of a kernel that draws their charts again.
    handout_log: str | None = None
    # The folder of which a headless kernel gets a copy as data/, if that is not notebooks/data.
    data: str | None = None

    # The rest shapes the JVM's command line.
    java_options: str | None = _variable("JAVA_OPTS")
    # A temporary folder, which whoever names it removes.
    scratch: str | None = _variable("WEBLOG_SCRATCH")
    # Where the JVM is to write a class-data archive as it exits.
    new_archive: str | None = _variable("WEBLOG_NEW_ARCHIVE")

    @classmethod
    def inherited(cls) -> Self:
        """Returns what this process was told."""
        given: dict[str, Any] = {
            own.name: bool(value) if own.type == bool | None else value
            for own in fields(cls)
            if own.metadata and (value := os.environ.get(own.metadata["variable"]))
        }
        return cls(**given)

    def variables(self) -> dict[str, str]:
        """Returns what to add to the environment of a process that is about to start."""
        return {
            own.metadata["variable"]: "1" if value is True else value or ""
            for own in fields(self)
            if own.metadata and (value := getattr(self, own.name)) is not None
        }
