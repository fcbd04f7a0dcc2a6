"""The jars: built by Maven in a checkout, and ready-made or fetched in a release or a handout."""

import re
import shutil
from pathlib import Path

from weblog_lab.runtime import pinned_jars
from weblog_lab.runtime.project import (
    BUILD,
    ROOT,
    Problem,
    digest,
    files_in,
    is_current,
    locked,
    quietly,
    replacing,
)

LIB = ROOT / "lib"
POM = ROOT / "pom.xml"
JARS = BUILD / "jars" if POM.exists() else ROOT / "jars"
JAR = JARS / "weblog-lab.jar"
READER_JAR = JARS / "weblog-accesslog.jar"
JVM_OPTIONS = JARS / "jvm.options"
DEPENDENCIES = JARS / "dependencies"
DEPENDENCY_LIST = JARS / "dependencies.json"


def maven(*arguments: str) -> list[str]:
    program = shutil.which("mvn")
    if program is None:
        raise Problem(
            "Maven is needed to build the library: apt install maven, brew install maven,"
            " or https://maven.apache.org/install.html"
        )
    return [program, "--batch-mode", "--no-transfer-progress", "--file", str(POM), *arguments]


def version() -> str:
    return str(re.findall(r"<version>(.*?)</version>", POM.read_text())[0])


def dependencies() -> list[Path]:
    return sorted(DEPENDENCIES.glob("*.jar"))


def _has_dependencies() -> bool:
    return DEPENDENCY_LIST.exists() and bool(dependencies())


def _copy_dependencies() -> None:
    with replacing(DEPENDENCIES) as fresh:
        repository = fresh.with_name("repository")
        copy = ["dependency:copy-dependencies", f"-DoutputDirectory={repository}"]
        which = ["-DincludeScope=compile", "-DexcludeGroupIds=weblog"]
        quietly(
            "Fetching Spark (once)", maven("compile", *copy, *which, "-Dmdep.useRepositoryLayout")
        )
        pinned_jars.take_from(repository, fresh, DEPENDENCY_LIST)


def _take(built: Path, target: Path) -> None:
    """Makes a new file, not new bytes in the old one, which a running kernel has open."""
    with replacing(target) as fresh:
        shutil.copyfile(built, fresh)


def build() -> None:
    """Brings the jars up to date with the sources, if there are any."""
    if not POM.exists():
        if not JAR.exists():
            raise Problem(f"{JAR} is missing. Unpack this folder again.")
        pinned_jars.fetch_missing(DEPENDENCIES, DEPENDENCY_LIST)
        return
    with locked():
        poms = [POM, *sorted(LIB.glob("*/pom.xml"))]
        wanted = digest(*poms)
        if not (is_current(JARS / "dependencies.stamp", wanted) and _has_dependencies()):
            _copy_dependencies()
            (JARS / "dependencies.stamp").write_text(wanted)
        sources = files_in(*LIB.glob("*/src/main"))
        wanted = digest(*poms, LIB / "jvm.options", *sources)
        if not (is_current(JARS / "library.stamp", wanted) and JAR.exists()):
            quietly("Building the library", maven("package", "-Dmaven.test.skip"))
            _take(LIB / "all" / "target" / "all-modules.jar", JAR)
            _take(LIB / "accesslog" / "target" / READER_JAR.name, READER_JAR)
            _take(LIB / "jvm.options", JVM_OPTIONS)
            (JARS / "library.stamp").write_text(wanted)
