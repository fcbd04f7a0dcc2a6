"""make run"""

import copy
import gzip
import json
import random
import re
import struct
import zlib

import pytest
from nbformat import v4

from pictures import coloured_marks, pictures
from story import planted
from support import TIME, clean_env, kernels, make, notebook, outputs, printed, real, run_together
from weblog_lab.runtime import dataset, execution, pages
from weblog_lab.runtime.project import NOTEBOOKS, parts

CHARTS_IN_PART = {"1": 0, "2": 0, "3": 3, "4": 3, "5": 4, "6": 1, "7": 0, "8": 4, "9": 2, "10": 1}


def test_sources_hold_no_outputs():
    books = [execution.read(file) for file in NOTEBOOKS.glob("*.ipynb")]
    assert len(books) == len(CHARTS_IN_PART) + len(["part 11", "the report"])
    assert not [output for book in books for output in outputs(book)]


@pytest.fixture(scope="module")
def sample_run(tmp_path_factory):
    """The folder that make run fills from the sample, and what it prints."""
    out = tmp_path_factory.mktemp("run") / "with blanks"
    return out, make("run", PARTS="1-10", OUT=out, TEST_MARK="sample-run")


@pytest.fixture(scope="module")
def sample_books(tmp_path_factory):
    """The parts, run on the sample in one kernel that forgets each before the next."""
    grader = "weblog.kernel.grading.internal.Grader"
    journal = tmp_path_factory.mktemp("run") / "journal"
    books = {part: notebook(part) for part in CHARTS_IN_PART}
    together = v4.new_notebook(cells=[v4.new_code_cell(f'{grader}.start("{journal}");')])
    for book in books.values():
        forget = f"{grader}.started().forget(); weblog.Lab.startLocal().stop();"
        together.cells += [*book.cells, v4.new_code_cell(forget)]
    execution.run("the lab", together, dataset.default_sample().settings())
    return books


def assert_is_whole(part, book, page):
    assert "synthetic" in printed(book)
    assert "Open the Spark UI" not in page and "<progress" not in page
    assert not [output for output in outputs(book) if output.get("name") == "stderr"]
    assert len(pictures(book)) == page.count('src="data:image/png') == CHARTS_IN_PART[part]
    assert all(coloured_marks(picture) > 100 for picture in pictures(book)), part
    assert not re.search(r'(src=|<link[^>]*href=)"https?:', page)


@pytest.mark.end_to_end
def test_the_parts_run_through_and_draw_their_charts(sample_books):
    for part, book in sample_books.items():
        assert_is_whole(part, book, pages.export(book, part))


@pytest.mark.slow
def test_make_run_keeps_each_part_and_its_page(sample_run):
    out, said = sample_run
    assert said.count(" ok") == len(CHARTS_IN_PART)
    assert not kernels("sample-run")
    for part, file in zip(CHARTS_IN_PART, parts()[:10], strict=True):
        assert_is_whole(part, notebook(part, out), (out / f"{file.stem}.html").read_text("utf-8"))


def test_a_picture_of_axes_and_text_alone_has_no_coloured_marks():
    def png(pixels):
        header = struct.pack(">I4sIIBB7x", 13, b"IHDR", len(pixels) // 3, 1, 8, 2)
        data = zlib.compress(bytes([0, *pixels]))
        return bytes(8) + header + struct.pack(">I4s", len(data), b"IDAT") + data + bytes(4)

    white, black, dark_grey, blue = [255] * 3, [0] * 3, [51, 56, 61], [0, 114, 178]
    assert coloured_marks(png((white + black + dark_grey) * 200)) == 0
    assert coloured_marks(png((white + blue) * 200)) == 200


@pytest.mark.end_to_end
def test_part_5_brings_the_story_to_light(sample_books):
    story = planted(1, dataset.SAMPLE_LINES, dataset.SAMPLE_STORY)
    shown = {cell.id: cell.get("outputs") for cell in sample_books["5"].cells}

    def rows(cell_id):
        return [row.split(" | ") for row in shown[cell_id][0].data["text/plain"].splitlines()[1:]]

    # The largest number is a decoy each time, and the true event is close behind.
    assert story["broken"]["path"] in [path for path, _ in rows("5c-top")[2:3]]
    assert [host for host, _ in rows("5d-top")[:3:2]] == [
        story["robot"]["host"],
        story["scanner"]["host"],
    ]
    scan = story["scanner"]["start"]
    assert rows("5-hours")[1][:2] == [str(scan.day), str(scan.hour)]


@pytest.mark.slow
@pytest.mark.parametrize("part", ["2", "5"])
def test_zone_and_locale_change_no_answer(part, tmp_path):
    usual = run_together(part, dataset.default_sample().settings())
    options = "-Duser.timezone=Pacific/Chatham -Duser.language=tr -Duser.country=TR"
    env = clean_env(TZ="Pacific/Chatham", LC_ALL="C", JAVA_OPTS=options)
    make("run", env=env, PARTS=part, OUT=tmp_path)
    # A cell's printf writes 1,000.5 as its locale does.
    there, here = (printed(book) for book in (notebook(part, tmp_path), usual[part]))
    separator = re.compile(r"(?<=\d)[,.](?=\d)")
    assert separator.sub("_", there) == separator.sub("_", here)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "hosts", "not_found", "shown"),
    [
        ("nasa/Aug95_first20000.log", 1656, 187, ["no size: 251", "200|18083|", "302|  244|"]),
        ("peers/elastic-apache.log", 1753, 213, ["10,000 are requests", "274,728.27 on average"]),
    ],
)
def test_real_logs(name, hosts, not_found, shown):
    books = run_together("23456", dataset.named(str(real(name))).settings())
    text = "\n".join(map(printed, books.values()))
    assert text.count(f"unique hosts: {hosts}\n") == 2
    for figure in [f"404 responses: {not_found}\n", *shown]:
        assert figure in text


@pytest.mark.slow
def test_odd_lines_one_day_and_no_404_run_through(tmp_path):
    logs = tmp_path / "my $logs [1]"
    logs.mkdir()
    requests = [b"GET /a HTTP/1.1", b"GET /caf\\xc3\\xa9 HTTP/1.1", b"GET /\xe9 HTTP/1.1", b"-"]
    requests += [b"GET /<b>x</b></script> HTTP/1.1", b"GET /" + b"a" * 1_500_000 + b" HTTP/1.1"]
    lines = [b'h - - %b "%b" 200 - "-" "agent"\n' % (TIME.encode(), r) for r in requests]
    (logs / "access.log").write_bytes(b"".join(lines) + b'] "a ' * 100_000 + b"\n")
    (logs / "_old-10:00").write_bytes(gzip.compress(lines[0]))
    (logs / "error.log").write_text("2024/03/05 10:00:00 [error] no such file\n")
    make("run", LOG=logs, OUT=tmp_path / "out", PARTS="2,3,4,5,6")
    assert "Of 8 lines, 7 are requests" in printed(notebook("2", tmp_path / "out"))
    assert "no data to draw" in printed(notebook("5", tmp_path / "out"))
    for page in (tmp_path / "out").glob("*.html"):
        assert "<b>x</b>" not in page.read_text("utf-8")


@pytest.mark.slow
def test_other_formats_and_requests_without_a_time_run_through(tmp_path):
    logs = tmp_path / "logs"
    logs.mkdir()
    requests = [
        {"time": f"2024-03-0{1 + n % 3}T10:00:00+01:00", "remote_addr": f"10.0.0.{n % 7}"}
        | {"request_uri": ["/a", "/b c", '/"d"'][n % 3], "status": [404, 200][n % 2]}
        for n in range(30)
    ]
    (logs / "access.json").write_text("".join(json.dumps(request) + "\n" for request in requests))
    fields = "#Fields: time c-ip cs-method cs-uri-stem sc-status\n"
    (logs / "undated.log").write_text(fields + "10:00:00 10.0.1.1 GET /undated 404\n" * 3)
    books = run_together("23456", dataset.named(str(logs)).settings())
    text = {part: printed(book) for part, book in books.items()}
    assert "rewritten in the common format" in text["2"] and "33 are requests" in text["2"]
    assert "404 responses: 18\n" in text["5"]
    assert "rewritten in the common format" in text["6"] and "unique hosts: 8\n" in text["6"]


REQUEST = re.compile(r'(\S+) - - \[(\S+) (\S+)\] "(\w+) (/[^\s"\\]*) (HTTP/\S+)" (\d+) (\d+)')


def haproxy_in_docker(host, time, _offset, method, target, protocol, status, size):
    line = (
        f"{host}:50122 [{time}.000] www shop/app1 0/0/1/2/42 {status} {size} - - ---- 1/1/0/0/0 0/0"
        f' "{method} {target} {protocol}"\n'
    )
    return json.dumps({"log": line, "stream": "stdout"}, separators=(",", ":"))


def own_format(host, time, offset, method, target, _protocol, status, size):
    return f'{status}|{time} {offset}|{host}|{method}|"{target}"|{size}'


OWN_FORMAT = '$status|$time_local|$remote_addr|$request_method|"$request_uri"|$body_bytes_sent'


@pytest.mark.slow
@pytest.mark.parametrize(
    ("write", "log_format"),
    [(haproxy_in_docker, ""), (own_format, OWN_FORMAT)],
    ids=["none", "own"],
)
def test_a_wrapped_log_and_a_format_of_ones_own_run_through(write, log_format, tmp_path):
    """Each part's checks pass, and the number of hosts is the one counted here."""
    dataset.generate(tmp_path / "common.log", 3000, 1)
    lines = (tmp_path / "common.log").read_text(errors="replace").splitlines()
    requests = [found.groups() for found in map(REQUEST.fullmatch, lines) if found]
    assert len(requests) > 2000
    log, out = tmp_path / "access.log", tmp_path / "out"
    log.write_text("".join(write(*request) + "\n" for request in requests))

    make("run", LOG=log, LOG_FORMAT=log_format, PARTS="2,4", OUT=out)

    assert "rewritten in the common format" in printed(notebook("2", out))
    hosts = {request[0] for request in requests}
    assert f"unique hosts: {len(hosts)}\n" in printed(notebook("4", out))


@pytest.mark.end_to_end
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "No such file"),
        (b"hello\n", "no request"),
        pytest.param(b"", "empty", marks=pytest.mark.matrix),
        pytest.param(b"\x1f\x8b\x08", "truncated", marks=pytest.mark.matrix),
    ],
)
def test_a_bad_log_stops_at_once(content, cause, tmp_path):
    log = tmp_path / "my access.log"
    if content is not None:
        log.write_bytes(content)
    said = make("run", ok=False, LOG=log, OUT=tmp_path / "out")
    assert str(log) in said and cause in said
    assert not (tmp_path / "out").exists()


def test_a_missing_jdk_is_named(tmp_path):
    assert "A JDK, 17 or later" in make("run", ok=False, JAVA_HOME=tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize("numbers", ["4", "2356"])
def test_cells_can_run_again_in_any_order(numbers, tmp_path):
    dataset.generate(tmp_path / "small.log", 2000, 1, story=1)
    book, check_count = v4.new_notebook(), 0
    for part in map(notebook, numbers):
        again = [copy.deepcopy(cell) for cell in part.cells if cell.cell_type == "code"]
        random.Random(1).shuffle(again)
        checks = [cell for cell in again if "Test.assert" in cell.source]
        book.cells += part.cells + again + copy.deepcopy(checks)
        check_count += sum(cell.source.count("Test.assert") for cell in checks)
    settings = dataset.named(str(tmp_path / "small.log")).settings()
    junit_tests = sum(cell.source.count("@org.junit") for cell in book.cells)
    assert execution.run(numbers, book, settings) == 3 * check_count + junit_tests


@pytest.mark.slow
def test_stock_ijava_shows_the_same(ijava_jar, sample_run, tmp_path):
    def shown(book):
        """Only JJava folds an error's whole message away below it."""
        displays = [output.data for output in outputs(book) if output.output_type == "display_data"]
        return [
            data for data in displays if "weblog-whole-message" not in data.get("text/html", "")
        ]

    def errors(book):
        return {c.id: o.ename for c in book.cells for o in c.get("outputs", []) if "ename" in o}

    make("run", IJAVA_JAR=ijava_jar, OUT=tmp_path, ARCHIVE=0)
    our_names, their_names = set(), set()
    for part in CHARTS_IN_PART:
        ours, theirs = notebook(part, sample_run[0]), notebook(part, tmp_path)
        assert errors(ours).keys() == errors(theirs).keys(), part
        our_names.update(errors(ours).values())
        their_names.update(errors(theirs).values())
        # Part 7 shows times that it has measured.
        assert part == "7" or shown(ours) == shown(theirs), part
    # Each kernel has its own names for errors, which proves that IJava ran.
    assert "EvalException" in their_names and our_names != their_names
