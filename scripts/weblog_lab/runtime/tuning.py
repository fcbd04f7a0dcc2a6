"""The JVM options that make a kernel start and run quickly."""

import itertools
from pathlib import Path

from weblog_lab.runtime import jvm
from weblog_lab.runtime.project import BUILD, RESOURCES, digest
from weblog_lab.runtime.settings import KernelSettings

ARCHIVES = BUILD / "archives"

_SMALL_LOG_BYTES = 16 << 20
_TIMES_LARGER_UNPACKED = 20

# Left alone, the optimising compiler takes a core for javac's and Spark's planning code, which
# gains little from it. The directives name that code, and leave all else to be optimised.
_TUNING = [
    "-XX:InitialTenuringThreshold=1",
    "-XX:MaxTenuringThreshold=1",
    # Or the survivor spaces grow to a fifth of the heap, which a large result then lacks.
    "-XX:MinSurvivorRatio=8",
    "-XX:MetaspaceSize=256m",
    "-XX:Tier3InvocationThreshold=400",
    "-XX:Tier3MinInvocationThreshold=200",
    "-XX:Tier3CompileThreshold=3000",
    "-XX:Tier4InvocationThreshold=15000",
    "-XX:Tier4MinInvocationThreshold=2000",
    "-XX:Tier4CompileThreshold=30000",
    # Smaller units, so that the loops over rows get their optimised code sooner.
    "-XX:MaxInlineLevel=9",
    "-XX:InlineSmallCode=1000",
    "-XX:FreqInlineSize=150",
    "-XX:LoopOptsCount=5",
    "-XX:C1MaxInlineSize=12",
    "-XX:C1MaxInlineLevel=3",
    "-XX:SweeperThreshold=15",
    "-XX:+UnlockDiagnosticVMOptions",
    f"-XX:CompilerDirectivesFile={RESOURCES / 'compiler-directives.json'}",
    # Or the JVM prints "1 compiler directives added".
    "-XX:-DisplayVMOutput",
]


def _has_ahead_of_time_cache() -> bool:
    """From JDK 25, an archive can also hold linked classes, lambdas and method profiles."""
    return jvm.major_version(jvm.java().parent.parent) >= 25


def archive(class_path: list[Path]) -> Path:
    """Returns where the archive of this JDK's and these jars' classes is, or would be."""
    files = [jvm.java().parent.parent / "lib" / "modules", *class_path]
    facts = (f"{file} {file.stat().st_size} {file.stat().st_mtime_ns}" for file in files)
    return ARCHIVES / f"{digest(*facts)}.{'aot' if _has_ahead_of_time_cache() else 'jsa'}"


def _text_bytes(file: Path) -> int:
    is_packed = file.suffix in (".gz", ".bz2", ".xz", ".zst", ".zip")
    return file.stat().st_size * (_TIMES_LARGER_UNPACKED if is_packed else 1)


def _is_small(log: Path) -> bool:
    """A glob, a URI and what cannot be read count as large."""
    try:
        files = (file for file in log.rglob("*") if file.is_file()) if log.is_dir() else [log]
        totals = itertools.accumulate(map(_text_bytes, files))
        return all(total < _SMALL_LOG_BYTES for total in totals)
    except OSError:
        return False


def for_one_run(log: str) -> str:
    """A headless run on a small log is over before the optimising compiler has paid its way."""
    return jvm.QUICK_COMPILER_ONLY if log and _is_small(Path(log)) else ""


def options(class_path: list[Path]) -> list[str]:
    """A JVM that cannot use its archive starts without it."""
    if _has_ahead_of_time_cache():
        # The cache's objects must fit the heap as it starts, or the JVM exits. -Xmx still caps it.
        chosen = [*_TUNING, "-XX:InitialRAMPercentage=50"]
        write, read = "-XX:AOTCacheOutput", "-XX:AOTCache"
    else:
        chosen = [*_TUNING, "-XX:NewSize=512m", "-XX:OldSize=512m"]
        write, read = "-XX:ArchiveClassesAtExit", "-XX:SharedArchiveFile"
    if new_archive := KernelSettings.inherited().new_archive:
        chosen.append(f"{write}={new_archive}")
    elif (file := archive(class_path)).exists():
        chosen.append(f"{read}={file}")
    return chosen
