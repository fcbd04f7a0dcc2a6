"""What the library's modules, its packages and the scripts' folders may use of each other."""

import ast
import graphlib
import re
import subprocess
import zipfile
from collections import namedtuple

import pytest

from weblog_lab.runtime import jvm, library
from weblog_lab.runtime.project import SCRIPTS

HELPER_LIBRARY = {"accesslog", "notebook", "lab"}
MAY_USE = {
    "accesslog": set(),
    "notebook": set(),
    "lab": {"accesslog", "notebook"},
    "sample": set(),
    "exercises": HELPER_LIBRARY,
    "report": HELPER_LIBRARY,
    "kernel": HELPER_LIBRARY,
}

# The module belongs to it, as the package weblog has Lab in one module and Report in another.
Package = namedtuple("Package", "name module")


def faults(uses):
    """Returns what is wrong, given the packages that each package uses."""
    found = []
    for own, used_packages in uses.items():
        for used in sorted(used_packages):
            is_allowed = used.module in MAY_USE[own.module] and "internal" not in used.name
            if own.module != used.module and not is_allowed:
                found.append(f"{own.name} ({own.module}) uses {used.name} ({used.module})")
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as cycle:
        found.append("cycle: " + ", ".join(sorted({package.name for package in cycle.args[1]})))
    return found


def sources(module):
    return sorted((library.LIB / module / "src/main/java").rglob("*.java"))


@pytest.fixture(scope="module")
def package_of():
    """The package of each top-level class."""
    packages = {}
    for module in MAY_USE:
        for file in sources(module):
            name = re.search(r"(?m)^package (.*);", file.read_text())[1]
            packages[f"{name}.{file.stem}"] = Package(name, module)
    return packages


@pytest.fixture(scope="module")
def uses(package_of):
    jdeps = [jvm.java().with_name("jdeps"), "-verbose:class", "-filter:none", library.JAR]
    found = {}
    listing = subprocess.check_output(jdeps, text=True)
    for user, used in re.findall(r"(?m)^ +(weblog\.[\w.]+)\S* +-> (weblog\.[\w.]+)", listing):
        if package_of[user] != package_of[used]:
            found.setdefault(package_of[user], set()).add(package_of[used])
    assert ("weblog.display", "notebook") in found["weblog", "lab"]
    return found


@pytest.mark.end_to_end
def test_no_cycle_and_no_reach_into_another_modules_internals(uses):
    assert faults(uses) == []


@pytest.mark.end_to_end
@pytest.mark.parametrize(
    ("package", "used", "fault"),
    [
        ("weblog.display.internal notebook", "weblog.display notebook", "cycle: weblog.display, "),
        ("weblog.check lab", "weblog.files.internal accesslog", "(lab) uses weblog.files.internal"),
        ("weblog.html notebook", "weblog.parse accesslog", "(notebook) uses weblog.parse"),
        ("weblog lab", "weblog.sample sample", "(lab) uses weblog.sample"),
    ],
)
def test_a_wrong_use_is_found(package, used, fault, uses):
    package, used = Package(*package.split()), Package(*used.split())
    assert fault in "\n".join(faults({**uses, package: {*uses.get(package, ()), used}}))


@pytest.mark.end_to_end
def test_the_readers_jar_holds_the_reader_alone(package_of):
    entries = zipfile.ZipFile(library.READER_JAR).namelist()
    classes = {re.match(r"[\w/]+", name)[0] for name in entries if re.search(r"/\w+\.class", name)}
    assert {package_of[name.replace("/", ".")].module for name in classes} == {"accesslog"}


def test_the_scripts_hold_no_java():
    assert list(SCRIPTS.rglob("*.java")) == []


def imports_of_the_scripts():
    """Returns the modules that each package of the scripts imports."""
    found = {}
    for file in (SCRIPTS / "weblog_lab").glob("*/**/*.py"):
        names = found.setdefault(".".join(file.parent.relative_to(SCRIPTS).parts), set())
        for node in ast.walk(ast.parse(file.read_text())):
            if isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                names |= {f"{node.module}.{alias.name}" for alias in node.names}
    return found


def test_the_scripts_packages_import_one_way():
    imports = imports_of_the_scripts()

    def package_of(name):
        return max((p for p in imports if f"{name}.".startswith(f"{p}.")), key=len, default=None)

    uses = {own: set(map(package_of, names)) - {own, None} for own, names in imports.items()}
    assert uses["weblog_lab.runtime"] == set()
    assert uses["weblog_lab.reporting"] == {"weblog_lab.runtime"}
    graphlib.TopologicalSorter(uses).prepare()  # raises CycleError


def test_only_the_course_imports_nbgrader():
    imports = imports_of_the_scripts()
    users = [own for own, names in imports.items() if any(n.startswith("nbgrader") for n in names)]
    assert users == ["weblog_lab.grading.course"]
