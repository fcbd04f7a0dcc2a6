"""The lessons on other logs than the sample. The parts that run on one log share a kernel."""

import gzip
import json
import re
from dataclasses import replace

import pytest
from nbformat import v4

from by_duckdb import NUMBERS, ROWS, duckdb_checks
from support import TIME, notebook, printed, real
from weblog_lab.grading.marking.marker import mark_submission
from weblog_lab.grading.notebooks import cells
from weblog_lab.runtime import dataset, execution
from weblog_lab.runtime.settings import KernelSettings

READ_OTHERWISE_BY_THE_LIBRARY = """
List<String> theirs = Lab.logsDf().selectExpr("concat_ws(' ', host, path, status, content_size)")
    .as(Encoders.STRING()).collectAsList();
System.out.println("read otherwise: " + requests.collect().stream()
    .filter(r -> !theirs.contains(r.host() + " " + r.endpoint() + " " + r.status() + " " + r.size()))
    .map(LogLine::host).sorted().toList());
"""
ODD_REQUESTS = [
    b"GET /a HTTP/1.1",
    b"GET /caf\\xc3\\xa9 HTTP/1.1",
    b"GET /\xe9 HTTP/1.1",
    b'GET /\\"quoted\\" HTTP/1.1',
    b'GET /bare"quote HTTP/1.0',
    b"GET /back\\\\slash HTTP/1.1",
    b"GET\t/tab\tHTTP/1.1",
    b"GET /a b HTTP/1.1",
    b"GET /no\\\\version HTTP",
    b"GET /odd\\\\version HTTPS/x",
    b"\\x16\\x03\\x01",
    b"-",
]
ODD_PATHS = [
    "/caf\u00e9.HTML",
    "/<b>x</b>",
    "/\U0001f600",
    "/\uff5e",
    "*",
    "/a b",
    "/" + "a." * 9000,
]
UNDATED_FORMAT = '%h "%r" %>s'


def joined(*parts):
    book = notebook(parts[0])
    book.cells += [cell for part in parts[1:] for cell in notebook(part).cells]
    return book


def run(book, log, **settings):
    """Runs it, requires that every check passes, and returns its text."""
    passed = execution.run(
        "the parts", book, replace(dataset.named(str(log)).settings(), **settings)
    )
    assert passed == sum(len(re.findall(r"Test\.assert|@org\.junit", c.source)) for c in book.cells)
    return printed(book)


def outputs_of(book, cell_id):
    return printed(v4.new_notebook(cells=[cell for cell in book.cells if cell.id == cell_id]))


def answer_cell(book, label):
    return next(cell for cell in book.cells if cells.label(cell) == label)


def take_away(book, home):
    """Returns cells that follow the last section's steps on rotated files, and query twice."""
    line = 'h - - [14/Aug/2025:{}:00 +0000] "GET /shop/cart HTTP/1.1" {} 7 "-" "agent"\n'
    (home / "rotated").mkdir()
    for hour, text in {
        "09": line.format("09:55", 502) * 5,
        "10": line.format("10:30", 200),
    }.items():
        file = home / "rotated" / f"access.log-2025-08-14-{hour}.gz"
        file.write_bytes(gzip.compress(text.encode()))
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


def test_duckdb_is_asked_for_every_answer():
    sources = "".join(cell.source for cell in joined("7", "8", "9").cells)
    used = set(re.findall(r'answer\("([^"]+)"\)', sources))
    assert {name for name in used if not name.endswith((".plan", ".order"))} == {*ROWS, *NUMBERS}


@pytest.mark.slow
def test_duckdb_agrees_on_a_story(tmp_path):
    log = tmp_path / "story.log"
    dataset.generate(log, 40_000, 5, story=2)
    book = notebook("9")
    book.cells.append(duckdb_checks(log, tmp_path))
    assert "finds no" not in run(book, log)


@pytest.mark.slow
def test_august_1995_beside_duckdb_and_then_rotated_files(tmp_path):
    log = real("nasa/Aug95_first20000.log")
    book = joined("7", "8", "9", "10")
    book.cells += [
        *take_away(book, tmp_path),
        v4.new_code_cell('"running: " + spark.streams().active().length'),
        duckdb_checks(log, tmp_path),
    ]
    text = run(book, log)
    for event in ("broken page", "scan", "outage"):
        assert f"Your query finds no {event} in this log." in text
    assert "alarms in the outbox: 3\n" in text, "the drill's alone"
    assert "running: 0" in text
    rung = "".join(file.read_text() for file in (tmp_path / "alarm" / "rung").glob("*.json"))
    assert [json.loads(row) for row in rung.splitlines()] == [
        {"start": "2025-08-14T09:50:00.000Z", "section": "/shop/", "requests": 5, "failures": 5}
    ]


def odd_lines():
    """Has escapes, bytes of another encoding, other formats and an impossible date."""
    lines = [b'h%d - - %b "%b" 404 -' % (n, TIME.encode(), r) for n, r in enumerate(ODD_REQUESTS)]
    for host, paths in (("h", ODD_PATHS), ("other", ODD_PATHS[2:4])):
        lines += [f'{host} - - {TIME} "GET {path} HTTP/1.1" 200 -'.encode() for path in paths]
    # Half a second more than 30 minutes apart, but not in whole seconds.
    for instant in (1709632800.25, 1709634600.75):
        request = {"remote_ip": "192.0.2.1", "method": "GET", "uri": "/a?b.gif", "proto": "HTTP/2"}
        entry = {"ts": instant, "request": request, "status": 200, "size": 1}
        lines.append(json.dumps(entry).encode())
    request = {"time": "2024-03-05T10:00:00+01:00", "remote_addr": "10.0.0.1", "status": 500}
    return [
        *lines,
        json.dumps({**request, "request_uri": "/json"}).encode(),
        b'no-status - - %b "GET /a HTTP/1.1" - 5' % TIME.encode(),
        b'february - - [31/Feb/2024:10:00:00 +0100] "GET /a HTTP/1.1" 404 5',
        b"server restarted",
    ]


@pytest.mark.slow
def test_odd_lines_run_through_and_the_parsers_written_by_hand_keep_their_points(tmp_path):
    logs = tmp_path / "my $logs [1]"
    logs.mkdir()
    (logs / "access.log").write_bytes(b"\n".join(odd_lines()) + b"\n")
    # Part 6 comes last, as its imports hide others.
    book = joined("2", "7", "8", "9", "6")
    book.cells.append(v4.new_code_cell(READ_OTHERWISE_BY_THE_LIBRARY))
    text = run(book, logs)
    assert "192.0.2.1 stayed 30 minutes, for 2 pages" in text
    # Part 6's parser leaves escapes as they are, reads all bytes as UTF-8, and knows no tabs.
    assert "read otherwise: [h1, h2, h3, h5, h6, h8, h9]" in text
    assert "31/Feb/2025:09:30:00 -0400|NULL               |NULL" in outputs_of(book, "2-29")
    assert "access.log has" in outputs_of(book, "6-text-file"), "the log itself, and no copy"


@pytest.mark.slow
def test_a_log_without_times_runs_through(tmp_path):
    log = tmp_path / "undated.log"
    log.write_text('a "GET /a.html HTTP/1.1" 200\nb "GET /b.gif HTTP/1.1" 404\n')
    assert "no data to draw" in run(joined("7", "8", "9"), log, log_format=UNDATED_FORMAT)


@pytest.mark.slow
def test_a_slip_costs_only_its_own_points_even_on_a_log_without_times(tmp_path):
    log = tmp_path / "undated.log"
    log.write_text('a "GET /a.html HTTP/1.1" 200\n')
    work = notebook("10")
    health = answer_cell(work, "10b-health")
    health.source = health.source.replace('"5 minutes"', '"10 minutes"')
    settings = KernelSettings(log=str(log), log_format=UNDATED_FORMAT, is_grading=True)
    mark_submission({"10": work}, {"10": notebook("10")}, settings, 300)
    faults = work.metadata["weblog_lab"]["faults"]
    assert [label for label, fault in faults.items() if fault] == ["10b"], faults
    assert "keeps windows open too long" in faults["10b"]
    assert "only the drill" in printed(work)
