"""The report notebook's tables and its order of findings, on many logs in one kernel.

Each kind of finding has its own tests in lib/report.
"""

import math
import random
import re
import statistics
from collections import Counter
from datetime import datetime, timedelta

import pytest
from nbformat import v4

import reporter
from story import planted
from support import notebook, outputs, printed, real
from weblog_lab.reporting import contents, files
from weblog_lab.runtime import dataset, execution

pytestmark = pytest.mark.slow

MONDAY = datetime(2024, 3, 4)
BROWSER = "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0"
TIMED = '%h %l %u %t "%r" %>s %b "%{Referer}i" "%{User-Agent}i" %{ms}T'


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
            "size": 10,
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
        line = '{host} - - [{time:%d/%b/%Y:%T} +0100] "GET {path} HTTP/1.1" {status} {size} "{referrer}" "{agent}" {ms}\n'
        (tmp_path / "site.log").write_text("".join(line.format(**r) for r in requests))
        return kernel.json(tmp_path / "site.log", TIMED)

    return report


def period(finding):
    return datetime.fromisoformat(finding["start"]), datetime.fromisoformat(finding["end"])


def heavy_paths(log):
    """On some seeds a large picture is on a popular page, and does take a quarter of all bytes."""
    sent = Counter()
    for path, size in re.findall(r'"\w+ (\S+)[^"]*" 200 (\d+)', log.read_text(errors="replace")):
        sent[path] += int(size)
    return [path for path, size in sent.items() if size >= max(100e6, sent.total() / 4)]


@pytest.mark.parametrize("seed", range(1, 7))
def test_each_planted_fault_is_found_and_nothing_else(kernel, seed, tmp_path):
    lines = 100_000 if seed % 3 == 0 else 40_000
    log = generate(kernel, tmp_path / "story.log", "writeStory", lines, seed)
    report = kernel.json(log)
    plot = planted(seed, lines)
    heavy = [finding for finding in report["findings"] if finding["kind"] == "heavy-file"]
    assert [finding["path"] for finding in heavy] == heavy_paths(log)
    failures = report["findings"][:2]
    others = [finding for finding in report["findings"][2:] if finding not in heavy]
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


@pytest.mark.parametrize("seed", range(1, 4))
def test_a_sample_without_a_story_has_only_its_missing_day(kernel, seed, tmp_path):
    lines = (10_000, 40_000, 100_000)[seed % 3]
    report = kernel.json(generate(kernel, tmp_path / "plain.log", "write", lines, seed))
    [missing] = {f"2025-08-{day:02}" for day in range(1, 32)} - set(report["days"])
    [gap] = report["findings"]
    assert gap["kind"] == "gap" and gap["start"] < missing < gap["end"] and gap["hours"] < 26


def test_what_to_do_first_comes_first(report_on):
    requests = site(days=10)
    change(requests, 200, 240, "/a", status=404)
    change(requests, 30, 40, "/shop/c", status=404)
    change(requests, 10, 11, status=502)
    change(requests, 144, 240, "/shop/b", ms=900)
    change(requests, 50, 50.01, path="/.env", referrer="-", size=300)
    lost = change(requests, 100, 106)
    findings = report_on(
        [r for r in requests if not lost[0]["time"] <= r["time"] <= lost[-1]["time"]]
    )["findings"]
    assert [(finding["kind"], finding["subject"]) for finding in findings] == [
        ("exposed-file", "/.env"),
        ("broken-page", "/a"),
        ("broken-page", "/shop/c"),
        ("server-errors", "/"),
        ("slower-path", "/shop/b"),
        ("gap", "the log"),
    ]


def test_findings_beyond_the_limit_are_counted(report_on):
    requests = site(days=2)
    for page in range(7):
        change(requests, 6 * page, 6 * page + 1, path=f"/page/{page}")
        change(requests, 6 * page + 1, 6 * page + 2, path=f"/page/{page}", status=404)
    findings = report_on(requests)["findings"]
    assert [finding["requests"] for finding in findings] == [30] * 5 and findings[-1]["untold"] == 2


def test_pages_downloads_and_what_was_looked_for(kernel, tmp_path):
    report = kernel.contents(real("sites/pages"))
    tables = files.as_json(report)["tables"]
    assert [row["path"] for row in tables["top-pages"]] == ["/index.php", "/offer"]
    assert {"path": "/manual.pdf", "hosts": 3, "requests": 450, "bytes": 450 * 65536} in tables[
        "top-downloads"
    ]
    assert tables["most-bytes"][0]["path"] == "/manual.pdf"
    assert [(row["method"], row["requests"]) for row in tables["methods"]] == [("GET", 1190)]
    files.write(report, tmp_path)
    page = (tmp_path / "report.html").read_text("utf-8")
    assert report.findings == [] and "The report looked for private files that are served;" in page
    assert "lacks the fields to look for dead links" in page


def test_the_virtual_host_stands_beside_a_path(kernel):
    tables = kernel.json(real("sites/virtual-hosts"))["tables"]
    assert [(row["vhost"], row["path"], row["requests"]) for row in tables["top-pages"]] == [
        ("shop.example.com", "/", 300),
        ("blog.example.com", "/", 200),
    ]
    assert tables["not-found-paths"] == [
        {"vhost": "blog.example.com", "path": "/logo.png", "requests": 50}
    ]


def test_absolute_urls_are_no_virtual_hosts_and_missing_sizes_are_told(kernel, tmp_path):
    start = '192.0.2.1 - - [04/Mar/2024:10:00:00 +0000] "GET '
    (tmp_path / "a.log").write_text(
        f'{start}/ HTTP/1.1" 200 10\n' * 4
        + f'{start}http://proxy.example/ HTTP/1.1" 404 10\n{start}http://b.example/ HTTP/1.1" 404 10\n'
    )
    fields = "#Fields: date time c-ip cs-method cs-uri-stem sc-status\n"
    (tmp_path / "b.log").write_text(fields + "2024-03-05 10:00:00 192.0.2.1 GET / 200\n" * 9)
    report = kernel.contents(tmp_path)
    files.write(report, tmp_path / "out")
    assert "virtual-hosts" not in report.tables
    assert report.tables["not-found-paths"]["rows"] == [["/", 2]]
    assert report.figures["with_size_percent"] == 40
    assert "for the 40% of requests that have a size" in (tmp_path / "out/report.html").read_text()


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


@pytest.mark.parametrize(("days", "unit"), [(2, "hour"), (3, "day")])
def test_a_short_log_is_charted_by_the_hour(kernel, report_on, tmp_path, days, unit):
    report_on(site(days))
    sections = kernel.contents(tmp_path / "site.log", TIMED).sections
    charts = [panel["title"] for one in sections for panel in one.panels if panel.get("picture")]
    assert charts[:3] == [f"{what} per {unit}" for what in ("Requests", "Hosts", "Data sent")]


@pytest.mark.parametrize("left_out", ["%t", "%h", '"%r"', "%>s", "%b"])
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


def test_a_changed_threshold_takes_effect_in_a_running_kernel(kernel, report_on):
    requests = site(days=1)
    change(requests, 10, 11, status=502)
    try:
        kernel.run('limits.put("server-errors.requests", 31);')
        assert report_on(requests)["findings"] == []
    finally:
        kernel.run('limits.put("server-errors.requests", 20);')
    assert [finding["requests"] for finding in report_on(requests)["findings"]] == [30]


def test_the_notebook_shows_its_results_to_a_reader():
    book = notebook("report")
    execution.run("report.ipynb", book, dataset.default_sample().settings())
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
