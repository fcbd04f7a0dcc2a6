"""What make check uses in a handout: the notebooks as they were released, and two synthetic logs."""

from dataclasses import replace
from pathlib import Path

from weblog_lab.runtime import dataset
from weblog_lab.runtime.project import SCRIPTS
from weblog_lab.runtime.settings import KernelSettings

RELEASED = SCRIPTS / "released"
RECORDED = RELEASED / "recorded.jsonl"

# Less than half the sample, so that no count of hosts or 404s can equal the sample's by chance.
OTHER_LOG_LINES = 40_000
_SECOND_SEED = 2


def synthetic_logs() -> list[KernelSettings]:
    """Returns the settings of the sample, and of a second log that is like a grading log."""
    sample = dataset.default_sample()
    file = Path(sample.location).with_name("second.log")
    if not file.exists():
        dataset.generate(file, OTHER_LOG_LINES, _SECOND_SEED, story=dataset.GRADING_STORY)
    second = dataset.Dataset(str(file), "a second synthetic log")
    return [replace(log.settings(), log_format="") for log in (sample, second)]
