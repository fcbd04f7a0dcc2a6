"""make nasa against a loopback server, and make verify-nasa on a sample and on a real day."""

import datetime
import gzip
import hashlib
import json
import re
import shutil
from collections import Counter

import pytest

from mirror import serving
from support import make, notebook, printed, read_json, real
from weblog_lab.commands import nasa, verify_nasa
from weblog_lab.runtime import dataset
from weblog_lab.runtime.project import RESOURCES, ROOT, SCRIPTS, Problem

BODY = b"a small log\n" * 50_000
SHA256 = hashlib.sha256(BODY).hexdigest()


@pytest.fixture
def archive(tmp_path_factory, tmp_path, monkeypatch):
    """A mirror with one small log, from which make nasa fetches into tmp_path."""
    folder = tmp_path_factory.mktemp("archive")
    (folder / nasa.AUGUST).write_bytes(BODY)
    monkeypatch.setattr(nasa, "SHA256", {nasa.AUGUST: SHA256})
    monkeypatch.setenv("OUT", str(tmp_path))
    with serving(folder) as mirror:
        monkeypatch.setenv("NASA_URL", mirror.url)
        yield mirror


def test_downloads_with_progress_and_only_once(archive, tmp_path, capsys):
    nasa.main()
    nasa.main()
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [BODY]
    said = capsys.readouterr().err
    assert "(100%)" in said and "already there" in said and len(archive.asked) == 1


def test_a_handout_downloads_them_and_names_a_command_that_it_has(archive, tmp_path):
    """The handout's Makefile and scripts, with the small log's checksum for the real ones."""
    shutil.copy(RESOURCES / "handout/Makefile", tmp_path / "Makefile")
    shutil.copytree(SCRIPTS / "weblog_lab", tmp_path / "scripts/weblog_lab")
    shutil.copy(SCRIPTS / "common.mk", tmp_path / "scripts")
    with (tmp_path / "scripts/weblog_lab/commands/nasa.py").open("a") as script:
        script.write(f"SHA256 = {nasa.SHA256!r}\n")
    said = make("nasa", cwd=tmp_path, NASA_URL=archive.url)
    ((target, log),) = re.findall(r"make (\w+) LOG='(.*)'", said)
    assert f"make {target} " in make("help", cwd=tmp_path)
    assert (tmp_path / log).read_bytes() == BODY


def test_a_failed_download_leaves_nothing(archive, tmp_path, monkeypatch):
    monkeypatch.setattr("weblog_lab.runtime.download._PAUSES", ())
    archive.most_bytes = 1000
    with pytest.raises(Problem, match="ended after 1,000 of 600,000"):
        nasa.main()
    (archive.folder / nasa.AUGUST).unlink()
    with pytest.raises(Problem, match=r"(?s)404.*NASA_URL="):
        nasa.main()
    assert not list(tmp_path.iterdir())


def test_a_wrong_checksum_leaves_nothing(archive, tmp_path):
    said = make("nasa", ok=False, NASA_URL=archive.url, OUT=tmp_path)
    assert f"its SHA-256 is {SHA256}" in said
    assert not list(tmp_path.iterdir())


def test_rankings_agree_up_to_ties():
    published = [["a", 9], ["b", 7], ["c", 7], ["d", 5]]
    assert verify_nasa.agrees("top_paths", [["a", 9], ["c", 7], ["b", 7], ["e", 5]], published)
    assert not verify_nasa.agrees("top_paths", [["a", 9], ["x", 7], ["b", 7], ["d", 5]], published)


@pytest.fixture(scope="module")
def first_of_august(tmp_path_factory):
    zone = datetime.timezone(datetime.timedelta(hours=-4))
    lines = []
    for row in real("nasa/Aug01_whole_parsed.tsv").read_text("latin-1").split("\n")[1:-1]:
        host, _, second, method, path, status, size = row.split("\t")[:7]
        time = datetime.datetime.fromtimestamp(int(second), zone).strftime("%d/%b/%Y:%H:%M:%S %z")
        lines.append(f'{host} - - [{time}] "{method} {path} HTTP/1.0" {status} {size}\n')
    file = tmp_path_factory.mktemp("nasa") / "august-1.log.gz"
    file.write_bytes(gzip.compress("".join(lines).encode("latin-1")))
    return file


@pytest.mark.slow
def test_the_first_of_august_gives_the_published_average(first_of_august, tmp_path):
    make("run", LOG=first_of_august, OUT=tmp_path, PARTS="4")
    assert "1 | 13.166537567776917" in printed(notebook("4", tmp_path))


@pytest.mark.slow
def test_verify_agrees_with_what_is_published_for_the_first_day(first_of_august, tmp_path):
    published = read_json(ROOT / "published" / "nasa-aug95.json")
    by_day = ["hosts_by_day", "whole_requests_per_host_by_day", "not_found_by_day"]
    file = tmp_path / "published.json"
    file.write_text(json.dumps({key: published[key][:1] for key in by_day}))
    assert "All 3 answers agree" in make("verify-nasa", LOG=first_of_august, PUBLISHED=file)


def answers_in_plain_python(log):
    """Works out every answer of the published file for a generated log."""
    line = r'(?m)^(\S+) - - \[(\d\d)/Aug/2025:(\d\d)\S+ \S+ "(.*)" (\d+) (\S+) ?$'
    rows = []
    for host, day, hour, request, status, size in re.findall(line, log.read_text()):
        path = re.match(r"\w+ +(\S+) +HTTP", request)
        rows.append(
            {"host": host, "path": path[1] if path else "", "size": size}
            | {"day": int(day), "hour": int(hour), "status": int(status)}
        )
    not_200 = [row for row in rows if row["status"] != 200]
    not_found = [row for row in rows if row["status"] == 404]
    sizes = [int(row["size"].replace("-", "0")) for row in rows]
    hosts_by_day = Counter(day for day, _ in {(row["day"], row["host"]) for row in rows})

    def counts(some_rows, key):
        return Counter(row[key] for row in some_rows)

    return {
        "rows": len(rows),
        "rows_without_size": counts(rows, "size")["-"],
        "content_size": {
            "min": min(sizes),
            "max": max(sizes),
            "mean_to_2_places": round(sum(sizes) / len(sizes), 2),
        },
        "status": sorted(counts(rows, "status").items()),
        "top_paths": counts(rows, "path").most_common(10),
        "not_200_distinct_paths": len(counts(not_200, "path")),
        "top_not_200_paths": counts(not_200, "path").most_common(10),
        "unique_hosts": len(counts(rows, "host")),
        "hosts_by_day": sorted(hosts_by_day.items()),
        "whole_requests_per_host_by_day": [
            (day, count // hosts_by_day[day]) for day, count in sorted(counts(rows, "day").items())
        ],
        "not_found": len(not_found),
        "top_not_found_paths": counts(not_found, "path").most_common(20),
        "top_not_found_host_counts": [n for _, n in counts(not_found, "host").most_common(25)],
        "not_found_by_day": sorted(counts(not_found, "day").items()),
        "top_not_found_days": counts(not_found, "day").most_common(5),
        "not_found_by_hour": sorted(counts(not_found, "hour").items()),
    }


@pytest.mark.slow
def test_verify_compares_every_answer_and_names_the_one_that_differs(tmp_path):
    log, file = tmp_path / "sample.log", tmp_path / "published.json"
    dataset.generate(log, 5000, 3, story=True)
    answers = answers_in_plain_python(log)
    assert answers.keys() <= read_json(ROOT / "published" / "nasa-aug95.json").keys()
    file.write_text(json.dumps(answers | {"unique_hosts": answers["unique_hosts"] + 1}))
    said = make("verify-nasa", ok=False, LOG=log, PUBLISHED=file)
    assert "1 of 16 answers differ: unique_hosts" in said and said.count("  agrees ") == 15
