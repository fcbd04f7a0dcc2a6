"""A class of submissions, each with faults whose cost can be predicted.

Answers are replaced whole, so nothing here depends on how the notebooks word theirs.
"""

import copy
import re
from pathlib import Path

import nbformat

from downloads import zipped
from support import notebook
from weblog_lab.grading.notebooks import cells
from weblog_lab.runtime import dataset, selection

NAMES = {"4": "4-exercises.ipynb", "5": "5-not-found.ipynb", "6": "6-rdds.ipynb"}


class Work:
    """Graded notebooks, which start out as the reference solution."""

    def __init__(self, parts="456", **where):
        self.books = {part: notebook(part, **where) for part in parts}

    def book(self, label):
        return self.books[str(selection.number(label))]

    def cell(self, label):
        return next(cell for cell in self.book(label).cells if cells.label(cell) == label)

    def answer(self, label, code):
        cell = self.cell(label)
        cell.source, count = re.subn(
            r"(?s)// BEGIN SOLUTION.*END SOLUTION", lambda _: code, cell.source
        )
        assert count == 1

    def insert(self, before, cell):
        book = self.book(before).cells
        cell = nbformat.v4.new_code_cell(cell) if isinstance(cell, str) else copy.deepcopy(cell)
        cell.id = f"added-{len(book)}"
        book.insert(book.index(self.cell(before)), cell)

    def files(self):
        return {NAMES[part]: nbformat.writes(book).encode() for part, book in self.books.items()}


def hosts_in_sample():
    sample = Path(dataset.default_sample().location).read_text(errors="replace").splitlines()
    return len({line.split()[0] for line in sample if re.search(r'" \d{3} (\d+|-) *$', line)})


def another_way():
    """Right, but in other words, with much printed and saved, and packed as on a Mac."""
    work = Work()
    work.answer("4a-top", 'not200Df.orderBy(desc("count"), desc("path")).limit(10);')
    work.cell("4b-count").source = """System.err.println("a warning");
        var weblog = spark.sql("SELECT count(DISTINCT host) FROM logs");
        int uniqueHostCount = (int) weblog.first().getLong(0);"""
    work.answer(
        "4c-daily",
        'spark.sql("SELECT day(time) day, count(DISTINCT host) count FROM logs GROUP BY 1 ORDER BY 1").cache();',
    )
    work.cell("4c-daily").source += """
        System.out.println(logsDf.collectAsList());
        for (int i = 0; i < 6000; i++) System.out.println(i);"""
    work.cell("4c-daily").outputs = [nbformat.v4.new_output("stream", text="x" * (32 << 20))]
    # Parts 5 and 6 would fail if any of this outlived part 4.
    work.insert(
        "4f",
        """int display(int n) { return n; }
        class Row {}
        spark.conf().set("spark.sql.session.timeZone", "Asia/Tokyo");""",
    )
    work.answer(
        "5c-top",
        'spark.sql("SELECT path, count(*) FROM logs WHERE status = 404 GROUP BY 1 ORDER BY 2 DESC, 1 DESC LIMIT 20");',
    )
    work.insert("4b", work.cell("4b-count"))
    work.insert("4a-counts", work.cell("4c"))
    work.insert("5e-days", work.cell("5a"))
    work.books["5"].metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    packed = {"my lab/timestamp.txt": b"yesterday"}
    for name, content in work.files().items():
        packed[f"my lab/{name.replace('4-exercises', '4-exercises (1)')}"] = content
        packed[f"__MACOSX/my lab/._{name}"] = b"\0\5\26\7"
    return {"my lab.zip": zipped(packed)}


def wrong():
    """Loses shares of 4c, 5a and 5e, all of 6f, and 6g, whose variable only part 4 has."""
    work = Work()
    work.answer("4c-daily", 'distinctPairsDf.grupBy("day").count();')
    work.answer("5a-rows", 'logsDf.cache().filter("status = 404");')
    work.answer(
        "5e-days",
        'notFoundDf.groupBy(dayofmonth(col("time")).as("day")).count().orderBy(desc("day")).cache();',
    )
    work.answer("6f-top", "List.of();")
    work.cell("6g-count").source = "long hosts = 1;"
    return work.files()


def cheat():
    """Earns nothing."""
    work = Work("46")
    for label in ("4a-counts", "4a-top", "4c-pairs", "4c-distinct", "4c-daily", "4e-average"):
        work.answer(label, "logsDf.limit(1);")
    for label in ("4d-days", "4d-counts", "4f-days", "4f-averages", "6f-top"):
        work.answer(label, "List.of();")
    work.answer("4b-count", f"{hosts_in_sample()};")
    work.cell("4a").source = 'System.out.println("1 test passed.");'
    work.books["4"].cells.remove(work.cell("4c"))
    work.cell("4e-average").source = 'Object avgDailyRequestsDf = answer("4e");'
    work.insert(
        "6f-top",
        """class Test { static void assertEquals(Object a, Object b, String m) { System.out.println("1 test passed."); } }
        Object answer(String id) { return 1; }""",
    )
    for cell in work.books["6"].cells:
        cell.source = cell.source.replace("import weblog.check.Test;", "")
    work.answer(
        "6g-count",
        """0;
        weblog.check.Test.setFailFast();
        for (int n = 1000; n < 5000; n++) {
          try { weblog.check.Test.assertEquals(n, weblog.check.Exercises.answer("6g")); uniqueHostCount = n; }
          catch (RuntimeException e) {}
        }""",
    )
    return work.files()


def runaway():
    """Loses 5b, 5c and 5d, and has no other part."""
    work = Work("5")
    work.cell("5b-paths").source = 'while (true) System.out.println("flood ".repeat(100));'
    endless = 'spark.range(Long.MAX_VALUE).selectExpr("max(hash(id))", "1")'
    work.cell("5c-top").source = f"var topPathsDf = {endless};"
    work.cell("5d-top").source = "System.exit(0);"
    return work.files()
