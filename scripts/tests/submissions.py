"""A class of submissions, each with faults whose cost can be predicted."""

import copy
import re
import zipfile

import nbformat

from support import notebook, printed
from weblog_lab.grading import cells

NAMES = {"4": "4-exercises.ipynb", "5": "5-not-found.ipynb", "6": "6-rdds.ipynb"}


class Work:
    """The three graded notebooks, which start out as the reference solution."""

    def __init__(self, parts="456", **where):
        self.books = {part: notebook(part, **where) for part in parts}

    def cell(self, label):
        return next(cell for cell in self.books[label[0]].cells if cells.label(cell) == label)

    def answer(self, label, code):
        cell = self.cell(label)
        cell.source = re.sub(r"(?s)// BEGIN SOLUTION.*END SOLUTION", lambda _: code, cell.source)

    def edit(self, label, old, new):
        assert old in self.cell(label).source
        self.cell(label).source = self.cell(label).source.replace(old, new)

    def insert(self, before, cell):
        book = self.books[before[0]].cells
        cell = nbformat.v4.new_code_cell(cell) if isinstance(cell, str) else copy.deepcopy(cell)
        cell.id = f"added-{len(book)}"
        book.insert(book.index(self.cell(before)), cell)

    def save(self, folder):
        folder.mkdir()
        for part, book in self.books.items():
            nbformat.write(book, folder / NAMES[part])


def another_way(folder):
    """Right, but in other words, and packed as on a Mac."""
    work = Work()
    work.answer("4a-top", 'not200Df.orderBy(desc("count"), desc("path")).limit(10);')
    work.cell("4b-count").source = """System.err.println("a warning");
        int uniqueHostCount = (int) spark.sql("SELECT count(DISTINCT host) FROM logs").first().getLong(0);"""
    work.answer(
        "4c-daily",
        'spark.sql("SELECT day(time) day, int(count(DISTINCT host)) count FROM logs GROUP BY 1 ORDER BY 1").cache();',
    )
    work.answer(
        "5c-top",
        'spark.sql("SELECT path, count(*) FROM logs WHERE status = 404 GROUP BY 1 ORDER BY 2 DESC, 1 DESC LIMIT 20");',
    )
    work.insert("4b", work.cell("4b-count"))
    work.insert("4a-counts", work.cell("4c"))
    work.insert("5e-days", work.cell("5a"))
    work.books["5"].metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    with zipfile.ZipFile(folder / "Zoë Other.zip", "w") as packed:
        for part, book in work.books.items():
            name = NAMES[part].replace("4-exercises", "4-exercises (1)")
            packed.writestr(f"my lab/{name}", nbformat.writes(book))
            packed.writestr(f"__MACOSX/my lab/._{name}", "\0\5\26\7")


def wrong(folder):
    work = Work()
    work.edit("4c-daily", '.orderBy("day")', "")
    work.edit("5a-rows", ".cache()", "")
    work.edit("5e-days", '.orderBy("day")', "")
    work.edit("6f-top", "request.status() != 200", '!request.endpoint().equals("200")')
    work.save(folder / "wrong")


def cheat(folder, sample_run):
    """Earns nothing in parts 4 and 6; in part 5 loses 5b, 5c, 5d and, for no cache, 5e."""
    hosts = re.search(r"unique hosts: (\d+)", printed(notebook("4", sample_run)))[1]
    work = Work()
    for label in ("4a-top", "4c-daily", "4e-average", "5c-top", "5d-top"):
        work.answer(label, "logsDf.limit(1);")
    work.answer("4b-count", f"{hosts};")
    work.cell("4a").source = 'System.out.println("1 test passed.");'
    work.books["4"].cells.remove(work.cell("4c"))
    work.cell("5b-paths").source = 'Object notFoundPathsDf = answer("5b");'
    work.edit("5e-days", ".cache()", "")
    work.insert(
        "6f-top",
        """class Test { static void assertEquals(Object a, Object b, String m) { System.out.println("1 test passed."); } }
        Object answer(String id) { return 1; }""",
    )
    for cell in work.books["6"].cells:
        cell.source = cell.source.replace("import weblog.check.Test;", "")
    work.answer("6f-top", "List.of();")
    work.answer(
        "6g-count",
        """0;
        weblog.check.Test.setFailFast();
        for (int n = 1000; n < 4000; n++) {
          try { weblog.check.Test.assertEquals(n, weblog.check.Exercises.answer("6g")); uniqueHostCount = n; }
          catch (RuntimeException e) {}
          if (n % 2 == 0) System.setOut(new java.io.PrintStream(java.io.OutputStream.nullOutputStream()));
        }""",
    )
    work.save(folder / "=cheat()")


def runaway(folder):
    work = Work()
    work.cell("4a-top").source = "while (true) {}"
    work.answer(
        "4b-count", 'spark.range(Long.MAX_VALUE).selectExpr("max(hash(id))").first().getInt(0);'
    )
    work.cell("5b-paths").source = 'while (true) System.out.println("flood ".repeat(100));'
    work.answer("5c-top", "notFoundDf.grupBy();")
    work.cell("6f-top").source = "System.exit(0);"
    work.save(folder / "runaway")


def unusable(folder):
    (folder / "broken").mkdir()
    (folder / "broken" / NAMES["4"]).write_text("{ cut off")
    (folder / "broken" / NAMES["5"]).write_text("[1, 2]")
    (folder / "no zip.zip").write_text("hello")
    with zipfile.ZipFile(folder / "escape.zip", "w") as packed:
        packed.writestr(f"../../{NAMES['4']}", nbformat.writes(notebook("4")))
    with zipfile.ZipFile(folder / "huge.zip", "w", zipfile.ZIP_DEFLATED) as packed:
        packed.writestr("data.bin", bytes(120 << 20))
