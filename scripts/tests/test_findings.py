"""The report notebook's findings and tables, on many logs in one kernel."""

import math
import random
import statistics
from datetime import datetime, timedelta

import pytest
from nbformat import v4

import reporter
from story import planted
from support import notebook, outputs, printed, real
from weblog_lab.reporting import contents, files
from weblog_lab.runtime import dataset, execution

MONDAY = datetime(2024, 3, 4)
BROWSER = "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0"
TIMED = '%h %l %u %t "%r" %>s %b "%{Referer}i" "%{User-Agent}i" %{ms}T'


def seeds(quick, last):
    return [pytest.param(n, marks=[pytest.mark.slow] * (n > quick)) for n in range(1, last + 1)]


@pytest.fixture(scope="module")
def kernel():
    with reporter.started() as running:
        yield running


def generate(kernel, file, method, lines, seed):
    """Writes the sample in the kernel, which saves starting a JVM."""
    log_format = "COMBINED" if seed % 2 else "COMMON"
    kernel.run(
        f'weblog.sample.SampleLog.{method}(java.nio.file.Path.of("{file}"), {lines}, {seed},'
        f" weblog.sample.SampleLog.Format.{log_format});"
    )
    return file


def site(days, seconds_apart=120):
    """Gives the requests of a healthy site, as dictionaries for a test to change."""
    chance = random.Random(1)
    return [
        {
            "time": MONDAY + timedelta(seconds=second),
            "host": f"198.51.100.{chance.randrange(200)}",
            "path": chance.choice(["/", "/a", "/shop/b", "/shop/c"]),
            "status": 200,
            "referrer": "https://site.example/links",
            "agent": BROWSER,
            "ms": round(chance.lognormvariate(4, 1)),
        }
        for second in range(0, days * 86400, seconds_apart)
    ]


def change(requests, start, end, only=None, **values):
    """Changes the requests for a path, or for all, between two hours of the log. Returns them."""
    chosen = [
        request
        for request in requests
        if start <= (request["time"] - MONDAY) / timedelta(hours=1) < end
        and only in (None, request["path"])
    ]
    for request in chosen:
        request.update(values)
    return chosen


@pytest.fixture
def report_on(kernel, tmp_path):
    def report(requests):
        line = '{host} - - [{time:%d/%b/%Y:%T} +0100] "GET {path} HTTP/1.1" {status} 10 "{referrer}" "{agent}" {ms}\n'
        (tmp_path / "site.log").write_text("".join(line.format(**r) for r in requests))
        return kernel.json(tmp_path / "site.log", TIMED)

    return report


def period(finding):
    return datetime.fromisoformat(finding["start"]), datetime.fromisoformat(finding["end"])


@pytest.mark.parametrize("seed", seeds(3, 20))
def test_each_planted_fault_is_found_and_nothing_else(kernel, seed, tmp_path):
    lines = 100_000 if seed % 3 == 0 else 40_000
    report = kernel.json(generate(kernel, tmp_path / "story.log", "writeStory", lines, seed))
    plot = planted(seed, lines)
    failures, others = report["findings"][:2], report["findings"][2:]
    assert failures[0]["requests"] >= failures[1]["requests"]
    findings = [*sorted(failures, key=lambda finding: finding["kind"]), *others]
    assert [(finding["kind"], finding["subject"]) for finding in findings] == [
        ("broken-page", plot["broken"]["path"]),
        ("server-errors", plot["outage"]["section"]),
        ("scanner", plot["scanner"]["host"]),
        ("robot", plot["robot"]["host"]),
    ]
    broken, outage, scanner, robot = findings
    for finding, event in ((broken, "broken"), (outage, "outage"), (scanner, "scanner")):
        assert period(finding) == (plot[event]["start"], plot[event]["end"])
    assert broken["mended"] >= broken["end"] and scanner["paths"] == plot["scanner"]["paths"]
    assert robot["hour"] == f"{plot['robot']['hour']:02}:00"
    assert report["tables"]["unusual-days"][0]["date"] == f"2025-08-{plot['rush']['day']:02}"


@pytest.mark.parametrize("seed", seeds(2, 8))
def test_a_sample_without_a_story_has_only_its_missing_day(kernel, seed, tmp_path):
    lines = (10_000, 40_000, 100_000)[seed % 3]
    report = kernel.json(generate(kernel, tmp_path / "plain.log", "write", lines, seed))
    [missing] = {f"2025-08-{day:02}" for day in range(1, 32)} - set(report["days"])
    [gap] = report["findings"]
    assert gap["kind"] == "gap" and gap["start"] < missing < gap["end"] and gap["hours"] < 26


def test_faults_that_the_story_lacks(report_on):
    requests = site(days=10)
    broken = change(requests, 200, 240, "/a", status=404)
    moved = change(requests, 30, 40, "/shop/c", status=404)
    redirected = change(requests, 40, 240, "/shop/c", status=301)
    failed = change(requests, 10, 11, status=502)
    slower = change(requests, 144, 240, "/shop/b", ms=900)
    crawled = change(requests, 0, 240, "/", agent="curl/8.5.0")
    lost = change(requests, 100, 106)
    findings = report_on(
        [r for r in requests if not lost[0]["time"] <= r["time"] <= lost[-1]["time"]]
    )["findings"]

    assert [(finding["kind"], finding["subject"]) for finding in findings] == [
        ("broken-page", "/a"),
        ("broken-page", "/shop/c"),
        ("server-errors", "/"),
        ("slower-path", "/shop/b"),
        ("gap", "the log"),
        ("robot", "curl"),
    ]
    for finding, changed in zip(findings, (broken, moved, failed, slower), strict=False):
        assert period(finding) == (changed[0]["time"], changed[-1]["time"])
        assert finding["requests"] == len(changed)
    page, old_page, burst, slow, gap, robot = findings
    assert page["hosts"] == len({request["host"] for request in broken})
    assert (page["mended"], page["linked_from"]) == (None, "https://site.example/links")
    assert "still broken" in page["text"] and "across the site" in burst["text"]
    assert old_page["mended"] == redirected[0]["time"].isoformat()
    assert slow["median_ms"] == 900 and 40 < slow["median_ms_before"] < 70
    assert (gap["start"], gap["end"]) == ("2024-03-08T03:58:00", "2024-03-08T10:00:00")
    assert robot["requests"] == len(crawled) - sum(r["path"] == "/" for r in lost)


def test_what_only_looks_like_a_fault(report_on):
    requests = site(days=10, seconds_apart=30)
    chance = random.Random(2)
    for request in requests:
        if request["path"] == "/a":  # answers now one way and now the other
            request["status"] = chance.choice([200, 404])
        elif chance.random() < 0.03:  # fails at a steady rate
            request["status"] = 500
        elif chance.random() < 0.01:  # moves a mean, but no median
            request["ms"] = 60_000 if request["time"].day > 9 else 50
    change(requests, 0, 240, "/shop/c", status=404)  # never worked
    change(requests, 50, 51, host="192.0.2.9")  # a busy host, which finds most of what it asks for
    for number, request in enumerate(change(requests, 50, 51, "/shop/c")):
        request["path"] = f"/old/{number}"
    open_by_day = [request for request in requests if request["time"].hour >= 7]
    assert report_on(open_by_day)["findings"] == []


def test_findings_beyond_the_limit_are_counted(report_on):
    requests = site(days=1)
    for scanner in range(7):
        for number, request in enumerate(change(requests, 3 * scanner, 3 * scanner + 2)):
            request.update(host=f"192.0.2.{scanner}", path=f"/try/{number}", status=404)
    findings = report_on(requests)["findings"]
    assert [finding["paths"] for finding in findings] == [60] * 5 and findings[-1]["untold"] == 2


def test_response_times(report_on):
    requests = site(days=1)
    change(requests, 0, 12, "/a", ms=700)
    tables = report_on(requests)["tables"]
    times = sorted(request["ms"] for request in requests)
    shares = {"median": 50, "p90": 90, "p95": 95, "p99": 99, "slowest": 100}
    percentiles = {name: times[math.ceil(len(times) * n / 100) - 1] for name, n in shares.items()}
    assert tables["response-times"] == [{"requests": len(times), **percentiles}]
    slowest = [request["ms"] for request in requests if request["path"] == "/a"]
    assert tables["slowest-paths"][0] == {
        "path": "/a",
        "requests": len(slowest),
        "mean": round(statistics.mean(slowest), 1),
        "slowest": max(slowest),
    }


@pytest.mark.parametrize(("days", "unit", "bars"), [(2, "hours", 48), (3, "days", 3)])
def test_a_short_log_is_charted_by_the_hour(kernel, report_on, tmp_path, days, unit, bars):
    report_on(site(days))
    sections = kernel.contents(tmp_path / "site.log", TIMED).sections
    charts = [panel["timeline"] for one in sections for panel in one.panels if "timeline" in panel]
    assert [(c["unit"], len(c["series"][0]["bars"])) for c in charts] == [(unit, bars)] * 3


@pytest.mark.parametrize("left_out", ["%h", "%t", '"%r"', "%>s", "%b"])
def test_a_format_that_lacks_a_column(kernel, left_out, tmp_path):
    fields = {
        "%h": "{host}",
        "%t": "[{time:%d/%b/%Y:%T} +0100]",
        '"%r"': '"GET {path} HTTP/1.1"',
        "%>s": "{status}",
        "%b": "10",
        "%{ms}T": "{ms}",
    }
    del fields[left_out]
    requests = site(days=4)
    change(requests, 50, 96, "/a", status=404)
    change(requests, 10, 11, status=500)
    line = " ".join(fields.values()) + "\n"
    (tmp_path / "few.log").write_text("".join(line.format(**request) for request in requests))
    report = kernel.contents(tmp_path / "few.log", " ".join(fields))
    files.write(report, tmp_path / "out")
    assert report.figures["requests"] == len(requests)
    expected = {"%t": [], "%>s": [], '"%r"': ["server-errors"]}
    kinds = [finding["kind"] for finding in report.findings]
    assert kinds == expected.get(left_out, ["broken-page", "server-errors"])
    assert "null" not in "".join(finding["text"] for finding in report.findings)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("peers/lnav-w3c.log", [("scanner", 107)]),
        ("peers/elastic-apache.log", []),
        ("nasa/Aug95_first20000.log", []),
    ],
)
def test_real_logs(kernel, name, expected):
    findings = kernel.json(real(name))["findings"]
    assert [(finding["kind"], finding["paths"]) for finding in findings] == expected


def test_a_changed_threshold_takes_effect_in_a_running_kernel(kernel):
    log = dataset.default_sample().location
    limits = next(cell.source for cell in kernel.book.cells if "class Limit" in cell.source)
    try:
        kernel.run(limits.replace("SCANNED_PATHS = 30", "SCANNED_PATHS = 3000"))
        kinds = [finding["kind"] for finding in kernel.json(log)["findings"]]
    finally:
        kernel.run(limits)
    assert kinds == ["broken-page", "server-errors", "robot"]


@pytest.mark.slow
def test_the_notebook_shows_its_results_to_a_reader():
    book = notebook("report")
    execution.run("report.ipynb", book, dataset.default_sample().variables())
    assert "scanned the site" in printed(book) and "path | requests | bytes" in printed(book)
    assert sum("image/png" in output.get("data", {}) for output in outputs(book)) >= 6


def test_a_table_in_sql_as_release_0_1_has_it(kernel, report_on):
    report_on(site(days=1))
    cell = v4.new_code_cell("""
        Dataset<Row> methods = table("methods", "Each method", "no method is logged",
            "SELECT method, count(*) AS requests FROM requests GROUP BY method");
        json("methods", methods);
        figures("SELECT max(hour) AS last_hour FROM requests");
        barChart(methods, "Methods", "method", "requests");""")
    kernel.run(cell)
    added = contents.of(v4.new_notebook(cells=[cell]))
    assert files.as_json(added) == {
        "methods": {"GET": 720},
        "last_hour": 23,
        "tables": {"methods": [{"method": "GET", "requests": 720}]},
    }
    assert added.sections[0].panels[-1]["markup"].startswith("<img")
