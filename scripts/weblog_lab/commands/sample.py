"""make sample"""

from weblog_lab.runtime import dataset, library
from weblog_lab.runtime.project import (
    BUILD,
    Problem,
    number_setting,
    path_setting,
    say,
    setting,
    shown,
)


def main() -> None:
    lines = number_setting("LINES", dataset.SAMPLE_LINES)
    seed = number_setting("SEED", dataset.SAMPLE_SEED, least=0)
    log_format = setting("FORMAT", "common")
    if log_format not in ("common", "combined"):
        raise Problem(f"FORMAT must be common or combined, not {log_format!r}.")
    if setting("STORY", "0") not in map(str, dataset.STORIES):
        raise Problem(f"STORY must be 0, 1, 2 or 3, not {setting('STORY')!r}.")
    story = int(setting("STORY", "0"))
    out = path_setting("OUT", BUILD / "sample.log")
    library.build()
    dataset.generate(out, lines, seed, log_format, story)
    kind = f"{log_format} format, seed {seed}" + (f", story {story}" if story else "")
    say(f"Wrote {lines:,} synthetic lines ({kind}) to {shown(out)}")
