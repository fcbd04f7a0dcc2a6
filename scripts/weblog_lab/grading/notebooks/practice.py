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


def seeds(sample_seed: int) -> tuple[int, int]:
    """Returns those of the two logs that students have."""
    return sample_seed, sample_seed + 1


def synthetic_logs(sample_seed: int | None = None) -> list[KernelSettings]:
    """Returns the settings of the sample, and of a second log that is like a grading log."""
    first, second_seed = seeds(dataset.sample_seed() if sample_seed is None else sample_seed)
    sample = dataset.default_sample(first)
    file = Path(sample.location).with_name("second.log")
    if not file.exists():
        dataset.generate(file, OTHER_LOG_LINES, second_seed, story=dataset.GRADING_STORY)
    second = dataset.Dataset(str(file), "a second synthetic log")
    return [replace(log.settings(), log_format="") for log in (sample, second)]
