"""The jars: built by Maven in a checkout, and ready-made in a release or a handout."""

import re
import shutil
import zipfile
from pathlib import Path

from weblog_lab.project import (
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
POM = LIB / "pom.xml"
JARS = BUILD / "jars" if POM.exists() else ROOT / "jars"
JAR = JARS / "weblog-lab.jar"
JVM_OPTIONS = JARS / "jvm.options"
DEPENDENCIES = JARS / "dependencies"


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


def _unsign(jar: Path) -> None:
    """The JVM checks a signed jar at every start, and keeps it out of the class-data archive."""
    signature = re.compile(r"META-INF/[^/]*\.(SF|DSA|RSA|EC)")
    with zipfile.ZipFile(jar) as signed:
        if any(map(signature.fullmatch, signed.namelist())):
            with replacing(jar) as fresh, zipfile.ZipFile(fresh, "w") as plain:
                for entry in signed.infolist():
                    if not signature.fullmatch(entry.filename):
                        plain.writestr(entry, signed.read(entry))


def build() -> None:
    """Brings the jars up to date with the sources, if there are any."""
    if not POM.exists():
        if not JAR.exists():
            raise Problem(f"{JAR} is missing. Unpack this folder again.")
        return
    with locked():
        wanted = digest(POM)
        if not (is_current(JARS / "dependencies.stamp", wanted) and dependencies()):
            with replacing(DEPENDENCIES) as fresh:
                copy = ["-DincludeScope=compile", f"-DoutputDirectory={fresh}"]
                quietly("Fetching Spark (once)", maven("dependency:copy-dependencies", *copy))
                for jar in fresh.glob("*.jar"):
                    _unsign(jar)
            (JARS / "dependencies.stamp").write_text(wanted)
        wanted = digest(POM, LIB / "jvm.options", *files_in(LIB / "src" / "main"))
        if not (is_current(JARS / "library.stamp", wanted) and JAR.exists()):
            quietly("Building the library", maven("package", "-Dmaven.test.skip"))
            # A new file, not new bytes in the old one, which a running kernel has open.
            with replacing(JAR) as fresh:
                shutil.copyfile(LIB / "target" / JAR.name, fresh)
            shutil.copyfile(LIB / "jvm.options", JVM_OPTIONS)
            (JARS / "library.stamp").write_text(wanted)
