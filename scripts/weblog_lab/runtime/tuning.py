"""The JVM options that make a kernel start and run quickly."""

from pathlib import Path

from weblog_lab.runtime import jvm
from weblog_lab.runtime.project import BUILD, RESOURCES, digest, setting

ARCHIVES = BUILD / "archives"

# Left alone, the optimising compiler takes a core for javac's and Spark's planning code, which
# gains little from it. The directives name that code, and leave all else to be optimised.
_TUNING = [
    "-XX:NewSize=512m",
    "-XX:OldSize=512m",
    "-XX:InitialTenuringThreshold=1",
    "-XX:MaxTenuringThreshold=1",
    "-XX:MetaspaceSize=256m",
    "-XX:Tier3InvocationThreshold=400",
    "-XX:Tier3MinInvocationThreshold=200",
    "-XX:Tier3CompileThreshold=3000",
    "-XX:Tier4InvocationThreshold=30000",
    "-XX:Tier4MinInvocationThreshold=5000",
    "-XX:Tier4CompileThreshold=60000",
    "-XX:C1MaxInlineSize=12",
    "-XX:C1MaxInlineLevel=3",
    "-XX:SweeperThreshold=15",
    "-XX:+UnlockDiagnosticVMOptions",
    f"-XX:CompilerDirectivesFile={RESOURCES / 'compiler-directives.json'}",
    # Or the JVM prints "1 compiler directives added".
    "-XX:-DisplayVMOutput",
]


def archive(class_path: list[Path]) -> Path:
    """Returns where the class-data archive of this JDK and these jars is, or would be."""
    files = [jvm.java().parent.parent / "lib" / "modules", *class_path]
    facts = (f"{file} {file.stat().st_size} {file.stat().st_mtime_ns}" for file in files)
    return ARCHIVES / f"{digest(*facts)}.jsa"


def options(class_path: list[Path]) -> list[str]:
    if setting("WEBLOG_NEW_ARCHIVE"):
        return [*_TUNING, f"-XX:ArchiveClassesAtExit={setting('WEBLOG_NEW_ARCHIVE')}"]
    if archive(class_path).exists():
        return [*_TUNING, f"-XX:SharedArchiveFile={archive(class_path)}", "-Xshare:auto"]
    return list(_TUNING)
