"""The jars: built by Maven in a checkout, and ready-made in a release or a handout."""

import re
import shutil
import zipfile
from pathlib import Path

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
MODULES = [LIB / "accesslog", LIB / "notebook", LIB / "lab"]
JARS = BUILD / "jars" if POM.exists() else ROOT / "jars"
JAR = JARS / "weblog-lab.jar"
READER_JAR = JARS / "weblog-accesslog.jar"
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


def _module_jar(module: Path) -> Path:
    return module / "target" / f"weblog-{module.name}.jar"


def _merge(jars: list[Path], target: Path) -> None:
    """Writes one jar with the entries of all. Of their manifests, the first is kept."""
    with zipfile.ZipFile(target, "w") as merged:
        for jar in jars:
            with zipfile.ZipFile(jar) as part:
                written = set(merged.namelist())
                for entry in part.infolist():
                    if entry.filename not in written:
                        merged.writestr(entry, part.read(entry))


def build() -> None:
    """Brings the jars up to date with the sources, if there are any."""
    if not POM.exists():
        if not JAR.exists():
            raise Problem(f"{JAR} is missing. Unpack this folder again.")
        return
    with locked():
        poms = [POM, *(module / "pom.xml" for module in MODULES)]
        wanted = digest(*poms)
        if not (is_current(JARS / "dependencies.stamp", wanted) and dependencies()):
            with replacing(DEPENDENCIES) as fresh:
                copy = ["dependency:copy-dependencies", f"-DoutputDirectory={fresh}"]
                which = ["-DincludeScope=compile", "-DexcludeGroupIds=weblog"]
                quietly("Fetching Spark (once)", maven("compile", *copy, *which))
                for jar in fresh.glob("*.jar"):
                    _unsign(jar)
            (JARS / "dependencies.stamp").write_text(wanted)
        sources = files_in(*(module / "src" / "main" for module in MODULES))
        wanted = digest(*poms, LIB / "jvm.options", *sources)
        if not (is_current(JARS / "library.stamp", wanted) and JAR.exists()):
            quietly("Building the library", maven("package", "-Dmaven.test.skip"))
            # A new file, not new bytes in the old one, which a running kernel has open.
            with replacing(JAR) as fresh:
                _merge([_module_jar(module) for module in reversed(MODULES)], fresh)
            with replacing(READER_JAR) as fresh:
                shutil.copyfile(_module_jar(MODULES[0]), fresh)
            shutil.copyfile(LIB / "jvm.options", JVM_OPTIONS)
            (JARS / "library.stamp").write_text(wanted)
