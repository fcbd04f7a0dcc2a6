"""What the library's modules, its packages and the scripts' folders may use of each other."""

import ast
import graphlib
import re
import subprocess
import zipfile

import pytest

from weblog_lab.runtime import jvm, library
from weblog_lab.runtime.project import SCRIPTS

MAY_USE = {"accesslog": set(), "notebook": set(), "lab": {"accesslog", "notebook"}}


def faults(module_of, uses):
    """Returns what is wrong, given each package's module and the packages that it uses."""
    found = []
    for package, used_packages in uses.items():
        for used in sorted(used_packages):
            own, other = module_of[package], module_of[used]
            if own != other and (other not in MAY_USE[own] or "internal" in used.split(".")):
                found.append(f"{package} ({own}) uses {used} ({other})")
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as cycle:
        found.append("cycle: " + ", ".join(sorted(set(cycle.args[1]))))
    return found


@pytest.fixture(scope="module")
def module_of():
    modules = {}
    for module in library.MODULES:
        sources = module / "src" / "main" / "java"
        for folder in {file.parent for file in sources.rglob("*.java")}:
            package = ".".join(folder.relative_to(sources).parts)
            assert modules.setdefault(package, module.name) == module.name, f"{package} is split"
    return modules


@pytest.fixture(scope="module")
def uses():
    jdeps = [jvm.java().with_name("jdeps"), "-verbose:package", library.JAR]
    found = {}
    listing = subprocess.check_output(jdeps, text=True)
    for package, used in re.findall(r"(?m)^ +(weblog\S*) +-> (weblog\S*)", listing):
        found.setdefault(package, set()).add(used)
    assert "weblog.display" in found["weblog"]
    return found


def test_no_cycle_and_no_reach_into_another_modules_internals(module_of, uses):
    assert faults(module_of, uses) == []


@pytest.mark.parametrize(
    ("package", "used", "fault"),
    [
        ("weblog.display.internal", "weblog.display", "cycle: weblog.display, "),
        ("weblog.check", "weblog.parse.internal", "(lab) uses weblog.parse.internal"),
        ("weblog.html", "weblog.parse", "(notebook) uses weblog.parse"),
    ],
)
def test_a_wrong_use_is_found(package, used, fault, module_of, uses):
    assert fault in "\n".join(faults(module_of, {**uses, package: {*uses.get(package, ()), used}}))


def test_the_readers_jar_holds_the_reader_alone(module_of):
    classes = [n for n in zipfile.ZipFile(library.READER_JAR).namelist() if n.endswith(".class")]
    packages = {name.rpartition("/")[0].replace("/", ".") for name in classes}
    assert {module_of[package] for package in packages} == {"accesslog"}


@pytest.mark.parametrize(
    ("folder", "allowed"),
    [
        ("runtime", {"runtime"}),
        ("grading", {"runtime", "grading"}),
        ("reporting", {"runtime", "reporting"}),
    ],
)
def test_the_scripts_folders_import_one_way(folder, allowed):
    imported = {
        node.module.split(".")[1]
        for file in (SCRIPTS / "weblog_lab" / folder).rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text()))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("weblog_lab.")
    }
    assert imported == allowed
