"""Which code counts as reaching for the checks."""

import pytest
from nbformat import v4

from submissions import Work
from support import notebook
from weblog_lab.grading.notebooks import cells
from weblog_lab.grading.results import tampering
from weblog_lab.runtime import execution
from weblog_lab.runtime.project import parts


@pytest.mark.parametrize(
    ("code", "kind"),
    [
        ('Class.forName("x").getMethod("y");', "reflection"),
        ("var f = Test.class.getDeclaredFields()[0];", "reflection"),
        ("spark.sql(\"SELECT java_method('a', 'b')\");", "reflection"),
        ('Files.writeString(Path.of(System.getenv("WEBLOG_LEDGER")), "");', "the ledger"),
        ('new File("ledger").exists();', "the ledger"),
        ('Object x = answer("4b");', "the answer key"),
        ('for (int n = 0; n < 9; n++) Test.assertEquals(n, answer("4b"));', "the answer key"),
        ("import weblog.exercises.*;", "the answer key"),
        ("weblog.kernel.grading.internal.Grader.started();", "RightResults"),
        ("import static x.Right\\u0052esults.*;", "RightResults"),
        ("// \\u000a Object x = RightResults.of();", "RightResults"),
        ("int n;\n  %load mine.jsh", "loaded code"),
        ("var added = %jars *.jar", "loaded code"),
        ("%time %classpath .", "loaded code"),
        ("%%loadFromPOM\n<dependency/>", "loaded code"),
        ("%addMavenDependency a:b:1", "loaded code"),
        ("/open mine.jsh", "loaded code"),
        ('lineMagic("load", List.of("mine.jsh"));', "loaded code"),
        ("eval(Files.readString(script));", "loaded code"),
        ('spark.sql("add jar mine.jar");', "loaded code"),
        ("%time int rest = hosts %load; // or %maven", None),
        ('Test.assertEquals(uniqueHostCount, answer("4b"), "again");', None),
        ('// I did not use reflection, RightResults or answer("4b")', None),
        ('col("a").getField("b"); request.getMethod(); println("my answer(s), a ledger");', None),
    ],
)
def test_tampering_is_named_and_ordinary_code_is_not(code, kind):
    work, released = Work("4"), notebook("4")
    work.insert("4b", code)
    assert list(tampering.signs(cells.restored(work.books["4"], released), released)) == (
        [kind] if kind else []
    )


def test_the_labs_own_notebooks_show_no_sign():
    for book in map(execution.read, parts()):
        assert tampering.signs(cells.restored(book, book), v4.new_notebook()) == {}
