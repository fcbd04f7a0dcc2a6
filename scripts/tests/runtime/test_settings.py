"""What a kernel is told, which Python writes and Java reads."""

import re

from weblog_lab.runtime import library, settings
from weblog_lab.runtime.project import SCRIPTS
from weblog_lab.runtime.settings import KernelSettings

PYTHON = SCRIPTS / "weblog_lab/runtime/settings.py"
JAVA = library.LIB / "notebook/src/main/java/weblog/settings/spi/Settings.java"


def variables_in(file):
    return set(re.findall(r"""["'$]\{?(WEBLOG_[A-Z_]+)""", file.read_text()))


def test_python_and_java_name_the_same_variables():
    before_the_jvm = KernelSettings(scratch="", new_archive="").variables()
    only_pythons = {*before_the_jvm, settings.IN_ENVIRONMENT, settings.LISTEN}
    assert variables_in(PYTHON) - only_pythons == variables_in(JAVA)


def test_no_other_source_spells_one():
    sources = [*library.LIB.glob("*/src/main/**/*.java")]
    sources += [
        file for kind in ("py", "sh", "jsh") for file in SCRIPTS.glob(f"weblog_lab/**/*.{kind}")
    ]
    assert set(filter(variables_in, sources)) == {PYTHON, JAVA}


def test_what_is_not_given_is_inherited_and_what_is_off_overrides():
    given = KernelSettings(master="", hides_charts=False, is_grading=True, handout_log="a.log")
    assert given.variables() == {"WEBLOG_MASTER": "", "WEBLOG_NO_CHARTS": "", "WEBLOG_GRADING": "1"}


def test_a_process_reads_what_it_was_started_with(monkeypatch):
    given = KernelSettings(log="a.log", master="", is_grading=True, warm_up="0")
    monkeypatch.setattr("os.environ", given.variables())
    assert KernelSettings.inherited() == KernelSettings(log="a.log", is_grading=True, warm_up="0")
