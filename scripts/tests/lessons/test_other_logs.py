"""Part 10 on other logs than the sample, its marks, and its take-away. Its clauses are JUnit's."""

import gzip
import json
import re

import pytest
from nbformat import v4

from support import notebook, printed, real
from weblog_lab.grading.marking.marker import mark_submission
from weblog_lab.grading.notebooks import cells
from weblog_lab.runtime import dataset, execution
from weblog_lab.runtime.settings import KernelSettings

pytestmark = pytest.mark.slow


def answer_cell(book, label):
    return next(cell for cell in book.cells if cells.label(cell) == label)


def take_away(book, home):
    """Returns cells that follow the last section's steps, and run its query twice."""
    rotated = json.dumps(str(home / "rotated"))
    query = re.search(r"(?s)```java\n(.*?)```", book.cells[-1].source)[1]
    steps = [
        f"requestsStream = requestsIn(spark.readStream().text({rotated}));",
        *(
            answer_cell(book, label).source.split("// END SOLUTION")[0]
            for label in ("10b-health", "10c-alarm")
        ),
        *[query.replace("/home/me", str(home))] * 2,
    ]
    return [v4.new_code_cell(step) for step in steps]


def test_a_real_log_without_an_outage_and_then_rotated_files(tmp_path):
    line = 'h - - [14/Aug/2025:{}:00 +0000] "GET /shop/cart HTTP/1.1" {} 7 "-" "agent"\n'
    (tmp_path / "rotated").mkdir()
    for hour, text in {
        "09": line.format("09:55", 502) * 5,
        "10": line.format("10:30", 200),
    }.items():
        file = tmp_path / "rotated" / f"access.log-2025-08-14-{hour}.gz"
        file.write_bytes(gzip.compress(text.encode()))
    book = notebook("10")
    book.cells += take_away(book, tmp_path)
    book.cells.append(v4.new_code_cell('"running: " + spark.streams().active().length'))

    log = dataset.named(str(real("nasa/Aug95_first20000.log")))
    assert execution.run("part 10", book, log.settings()) == 5
    assert "alarms in the outbox: 3\n" in printed(book), "the drill's alone"
    assert "running: 0" in printed(book)
    rung = "".join(file.read_text() for file in (tmp_path / "alarm" / "rung").glob("*.json"))
    assert [json.loads(row) for row in rung.splitlines()] == [
        {"start": "2025-08-14T09:50:00.000Z", "section": "/shop/", "requests": 5, "failures": 5}
    ]


def test_a_slip_costs_only_its_own_points_even_on_a_log_without_times(tmp_path):
    log = tmp_path / "undated.log"
    log.write_text('a "GET /a.html HTTP/1.1" 200\n')
    work = notebook("10")
    health = answer_cell(work, "10b-health")
    health.source = health.source.replace('"5 minutes"', '"10 minutes"')
    settings = KernelSettings(log=str(log), log_format='%h "%r" %>s', is_grading=True)
    mark_submission({"10": work}, {"10": notebook("10")}, settings, 300)
    faults = work.metadata["weblog_lab"]["faults"]
    assert [label for label, fault in faults.items() if fault] == ["10b"], faults
    assert "keeps windows open too long" in faults["10b"]
    assert "only the drill" in printed(work)
