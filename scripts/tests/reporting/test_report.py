"""make report, and its totals beside GoAccess's."""

import csv
import gzip
import random
import re
import shutil
import subprocess
from urllib.parse import quote, unquote

import pytest
from playwright.sync_api import sync_playwright

from support import make, read_json, real
from weblog_lab.reporting import wording
from weblog_lab.runtime.project import digest, files_in

MARKUP = "/<script>alert(1)</script>"


def line(day, path="/", status=200, host="192.0.2.1", referrer="-"):
    time = f"[{day}/2024:23:30:00 +0000]"
    return f'{host} - - {time} "GET {path} HTTP/1.1" {status} 10 "{referrer}" "curl/8.5.0"\n'


@pytest.fixture(scope="module")
def rotated(tmp_path_factory):
    """July and August, with a gap, a rush, a reject, an error log and hostile text."""
    folder = tmp_path_factory.mktemp("var") / "log nginx"
    folder.mkdir()
    july = "".join(line(f"{day:02}/Jul") * 30 for day in (1, 2, 29, 30))
    (folder / "access.log.1.gz").write_bytes(gzip.compress(july.encode()))
    august = (
        line("01/Aug") * 30 + line("01/Aug", "/rush", host="pc.example") * 70 + line("02/Aug") * 19
    )
    august += "".join(line("02/Aug", f"/page/{n}") for n in range(9))
    august += line("02/Aug", MARKUP, 404, "2001:db8::7", "=cmd()") + line(
        "02/Aug", "/?192.0.2.1", 503
    )
    (folder / "access.log").write_text(august + "192.0.2.1 - - [cut\n")
    (folder / "error.log").write_text("2024/08/01 10:00:00 [error] oops\n")
    return folder


@pytest.fixture(scope="module")
def report(rotated, tmp_path_factory):
    out = tmp_path_factory.mktemp("report")
    make("report", LOG=rotated, OUT=out)
    return out


@pytest.mark.end_to_end
def test_figures(report):
    data = read_json(report / "report.json")
    assert [data[key] for key in ("requests", "rejected", "hosts", "bytes")] == [250, 1, 3, 2500]
    assert data["status"] == {"200": 248, "404": 1, "503": 1}
    days = ["07-01", "07-02", "07-29", "07-30", "08-01", "08-02"]
    assert data["days"] == {f"2024-{day}": 100 if day == "08-01" else 30 for day in days}
    tables = data["tables"]
    assert [row["date"] for row in tables["unusual-days"]] == ["2024-08-01"]
    assert tables["unusual-day-paths"][0]["path"] == "/rush"
    assert tables["files-passed-over"] == [
        {"file": "log nginx/error.log", "reason": "an error log"}
    ]
    assert tables["rejected-lines"][0]["line"] == "192.0.2.1 - - [cut"
    assert tables["crawlers"] == [{"crawler": "curl", "requests": 250}]
    assert {file.stem for file in report.glob("*.csv")} == set(tables)


@pytest.mark.end_to_end
def test_the_page_stands_alone_and_log_text_stays_text(report):
    page = (report / "report.html").read_text("utf-8")
    assert "&lt;script&gt;alert(1)" in page and "<script" not in page
    assert not re.search(r'(src|href)="(?!data:|#)|url\(|@import', page) and "SELECT" not in page
    assert "the log has no response times" in page
    with (report / "not-found-links.csv").open(encoding="utf-8-sig", newline="") as text:
        assert list(csv.reader(text))[1] == ["'=cmd()", MARKUP, "1"]
    assert (
        read_json(report / "report.json")["tables"]["not-found-links"][0]["linked_from"] == "=cmd()"
    )


@pytest.mark.end_to_end
def test_the_page_in_a_browser(report, browser):
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=browser).new_page()
        asked = []
        page.on("request", lambda request: asked.append(request.url))
        page.goto((report / "report.html").as_uri())
        assert asked == [page.url]
        for width in (1280, 360):
            page.set_viewport_size({"width": width, "height": 700})
            assert page.evaluate("document.documentElement.scrollWidth") == width
            finding = page.locator("#findings li").first
            assert "Nothing is logged for" in finding.inner_text()
            assert finding.bounding_box()["y"] < 300
            first, second = (page.locator(".panel").nth(n).bounding_box() for n in (0, 1))
            assert (first["y"] == second["y"]) == (width == 1280)
        for link in page.locator("a").all():
            assert page.locator(link.get_attribute("href")).count() == 1
        assert "2.5 kB" in page.locator(".tiles").inner_text()
        assert page.locator("h2", has_text="Response times").count() == 0

        rows = page.locator(".panel", has_text="Top pages").locator("tbody tr:visible")
        assert rows.count() == 6
        page.emulate_media(media="print")
        assert rows.count() == 11
        page.emulate_media(media="screen")
        page.get_by_text("Show all 11 rows").click()
        assert rows.count() == 11


def test_sizes_and_unseen_characters():
    sizes = [wording.size(count) for count in (0, 999, 999_600, 1_500_000, 2_747_282_740, 3e15)]
    assert sizes == ["0 B", "999 B", "1 MB", "1.5 MB", "2.75 GB", "3,000.0 TB"]
    assert wording.log_text("a\x1b[2J\u202e") == r"a\x1b[2J\u202e"


@pytest.mark.parametrize("forwarded", [True, pytest.param(False, marks=pytest.mark.slow)])
@pytest.mark.matrix
def test_no_client_is_in_any_output(tmp_path, forwarded):
    """Clients also turn up in each other's paths and referrers, and in the findings."""
    chance = random.Random(16)
    clients = [
        *(f"203.0.113.{n}" for n in chance.sample(range(100, 256), 6)),
        *(f"2001:db8::{n:x}" for n in chance.sample(range(0xA000, 0xFFFF), 6)),
        *(f"pc{n}.campus.example" for n in chance.sample(range(1000, 9999), 6)),
    ]
    spellings = [
        "ip.{}".format,
        "x%20{}".format,
        "::ffff:{}".format,
        str.upper,
        lambda text: quote(quote(text, safe="")),
        lambda text: "".join(f"%{byte:02X}" for byte in text.encode()),
        lambda text: "ann.lee%40mail.example",
    ]

    def leak():
        return chance.choice(spellings)(chance.choice(clients))

    page, folder = f"/{quote(clients[6])}", f"/{clients[12]}/"
    lines = [f"{clients[0]} - - [cut\n"]
    for day in range(1, 8):
        date = f"{day:02}/Jul"
        for client in clients:
            referrer = f"http://{chance.choice(clients[:6] + clients[12:])}/{leak()}?q=sesame"
            lines.append(line(date, page, 200 if day < 4 else 404, client, referrer))
            lines.append(line(date, f"/{leak()}", chance.choice([200, 404]), client, referrer))
            lines += [line(date, folder + leak(), 503, client)] * 2 * (day == 2)
    lines += [line("05/Jul", f"/{leak()}/{n}", 404, "192.0.2.200") for n in range(400)]
    lines += [line("06/Jul", f"/{leak()}/.env", 200, "192.0.2.201").replace(" 10 ", " 300 ")]
    lines += [line("06/Jul", f"{page}/login", 403, "192.0.2.202").replace("GET", "POST")] * 60
    if forwarded:
        lines = [
            re.sub(r'^(\S+)( .*")$', r'192.0.2.250\2 "\1, 192.0.2.251"', text) for text in lines
        ]
    log = tmp_path / "logs" / f"{clients[1]}.log"
    log.parent.mkdir()
    log.write_text("".join(lines))

    printed = make("report", LOG=log, OUT=tmp_path / "out", ANONYMIZE=1)
    report = read_json(tmp_path / "out" / "report.json")
    kinds = {finding["kind"] for finding in report["findings"]}
    assert kinds >= {"broken-page", "server-errors", "scanner", "guessing", "exposed-file"}
    assert report["hosts"] == 21 and ("proxy" in kinds) == forwarded
    scanner = next(finding for finding in report["findings"] if finding["kind"] == "scanner")
    assert scanner["subject"] == report["tables"]["top-hosts"][0]["host"]
    secrets = ["203.0.113", "192.0.2", "db8:", "campus.example", "ann.lee", "sesame"]
    for text in [printed, *(file.read_text("utf-8") for file in files_in(tmp_path / "out"))]:
        readable = unquote(unquote(text)).lower()
        assert [secret for secret in secrets if secret in readable] == []


@pytest.mark.parametrize("anonymize", [0, pytest.param(1, marks=pytest.mark.slow)])
@pytest.mark.matrix
def test_no_password_or_token_is_in_any_output(tmp_path, anonymize):
    """The section that is down has a hostile name, which the rules must not take for SQL."""
    referrer = "https://site.example/reset?token=sesame&step=2"
    folder = "/it's${env:HOME}%5C/"
    lines = [line("01/Jul", f"/db/?u=root&password=sesame{n}") for n in range(60)]
    lines += [line("01/Jul", "/gone", 404, referrer=referrer), '192.0.2.1 "GET /?pwd=sesame\n']
    for n in range(240):
        text = line("02/Jul", f"{folder}{n}?key=sesame", 200 + 300 * (n > 40), f"192.0.2.{n}")
        lines.append(text.replace(":23:", f":{n // 10:02}:"))
    (tmp_path / "a.log").write_text("".join(lines))
    printed = make("report", LOG=tmp_path / "a.log", OUT=tmp_path / "out", ANONYMIZE=anonymize)
    assert "60 different passwords" in printed and f"{folder} has been down" in printed
    tables = read_json(tmp_path / "out" / "report.json")["tables"]
    assert "reset?token=(hidden)&step=" in tables["not-found-links"][0]["linked_from"]
    assert len(tables["rejected-lines"]) == 1
    for text in [printed, *(file.read_text("utf-8") for file in files_in(tmp_path / "out"))]:
        assert "sesame" not in text and not (anonymize and "192.0.2" in text)


@pytest.mark.slow
def test_dates_zone_and_masking_replace_an_earlier_report(rotated, report, tmp_path):
    shutil.copytree(report, tmp_path, dirs_exist_ok=True)
    (tmp_path / "mine.csv").write_text("kept")
    dates = {"FROM": "2024-08-02", "TO": "2024-08-03", "ZONE": "Europe/Paris"}
    make("report", LOG=rotated, OUT=tmp_path, ANONYMIZE=1, **dates)
    data = read_json(tmp_path / "report.json")
    assert (data["days"], data["hosts"]) == ({"2024-08-02": 100, "2024-08-03": 30}, 3)
    assert (tmp_path / "mine.csv").exists() and not (tmp_path / "unusual-days.csv").exists()
    for file in files_in(tmp_path):
        assert not re.search(r"192\.0\.2|2001:db8|pc\.example", file.read_text("utf-8")), file


@pytest.mark.slow
def test_no_request_in_the_dates_is_a_report_that_says_so(rotated, tmp_path):
    make("report", LOG=rotated, OUT=tmp_path, FROM="2030-01-01")
    assert read_json(tmp_path / "report.json")["requests"] == 0
    assert "falls in the chosen dates" in (tmp_path / "report.html").read_text("utf-8")


@pytest.mark.slow
def test_a_failed_run_leaves_the_last_report(rotated, report, tmp_path):
    before = digest(*files_in(report))
    packed = gzip.compress("".join(line("01/Jul", f"/{n * n}") for n in range(50_000)).encode())
    (tmp_path / "cut.gz").write_bytes(packed[:-100])
    assert "cut.gz: its gzip data is truncated" in make(
        "report", ok=False, LOG=tmp_path / "cut.gz", OUT=report
    )
    (tmp_path / "odd.log").write_text("GET /?password=sesame\n")
    assert "GET /?(hidden)" in make("report", ok=False, LOG=tmp_path / "odd.log", OUT=report)
    for name, value in {
        "FROM": "yesterday",
        "ZONE": "Mars/Base",
        "ANONYMIZE": "yes",
        "LOG_FORMAT": "%h %Q",
    }.items():
        assert value in make("report", ok=False, LOG=rotated, OUT=report, **{name: value})
    assert digest(*files_in(report)) == before


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("peers/elastic-apache.log", ["--log-format=COMBINED"]),
        (
            "peers/lnav-w3c.log",
            [
                "--log-format=%d %t %^ %m %U %q %^ %^ %h %u %R %s %^ %^ %b %^ %L",
                "--date-format=%Y-%m-%d",
                "--time-format=%T",
            ],
        ),
    ],
)
@pytest.mark.slow
def test_totals_agree_with_goaccess(name, options, tmp_path):
    if not shutil.which("goaccess"):
        pytest.skip("needs GoAccess")
    command = [
        "goaccess",
        real(name),
        "--no-global-config",
        *options,
        "-o",
        tmp_path / "theirs.json",
    ]
    subprocess.run(command, check=True, capture_output=True)
    theirs = read_json(tmp_path / "theirs.json")["general"]
    make("report", LOG=real(name), OUT=tmp_path)
    ours = read_json(tmp_path / "report.json")
    assert (ours["requests"], ours["bytes"]) == (theirs["valid_requests"], theirs["bandwidth"])
    assert ("response-times" in ours["tables"]) == ("w3c" in name)
