"""Parts 7 to 9: their expected answers beside DuckDB's, odd logs, and the take-away program."""

import json
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import duckdb
import pytest
from nbformat import v4

from support import TIME, notebook, printed, real
from weblog_lab.runtime import dataset, execution, jvm, library
from weblog_lab.runtime.project import ROOT

TABLES = r"""
CREATE TABLE requests AS
SELECT *, status IN (200, 304) AND path <> '' AS served,
    regexp_matches(lower(split_part(path, '?', 1)),
        '\.(gif|jpg|jpeg|png|svg|webp|ico|xbm|css|js|woff|woff2)$') AS asset_ending,
    served AND NOT asset_ending AS is_page, served AND asset_ending AS is_asset
FROM (
    SELECT f.host, strptime(f.time, '%d/%b/%Y:%H:%M:%S') AS time, f.status::INT AS status,
        regexp_extract(f.request, '^\w+ +(\S+) +HTTP', 1) AS path
    FROM (
        SELECT regexp_extract(line, '^(\S+) \S+ \S+ \[(\S+) \S+\] "(.*)" (\d{3}) \S+ *$',
            ['host', 'time', 'request', 'status']) AS f
        FROM lines)
    WHERE f.host <> '');

-- Without lag or a running sum: a visit starts where the 30 minutes before are empty.
CREATE TABLE numbered AS
WITH starts AS (
    SELECT host, time, row_number() OVER (PARTITION BY host ORDER BY time) AS visit
    FROM (SELECT DISTINCT host, time FROM requests) r
    WHERE NOT EXISTS (
        FROM requests e
        WHERE e.host = r.host AND e.time < r.time AND e.time >= r.time - INTERVAL 30 MINUTE))
SELECT r.*, visit FROM requests r ASOF JOIN starts s ON r.host = s.host AND r.time >= s.time;

CREATE TABLE broken AS
FROM (
    SELECT path, min(time) AS first_seen, max(time) AS last_seen, count(*) AS failures
    FROM requests WHERE status = 404 AND path <> '' GROUP BY path HAVING failures >= 20) b
WHERE EXISTS (FROM requests WHERE path = b.path AND status = 200 AND time < first_seen)
AND NOT EXISTS (
    FROM requests WHERE path = b.path AND status = 200 AND time > first_seen AND time < last_seen)
ORDER BY failures DESC LIMIT 1;
"""

MET_IT = "SELECT DISTINCT host FROM requests JOIN broken USING (path) WHERE status = 404"

ROWS = {
    "7a": """SELECT hour(time) AS hour, count(*) AS requests,
        count(*) FILTER (status >= 400) AS errors FROM requests GROUP BY 1""",
    "7b": r"""SELECT regexp_extract(split_part(path, '?', 1), '\.([^./]*)$', 1) AS ending,
        count(*) AS count FROM requests GROUP BY 1""",
    "7c": """SELECT CASE WHEN status IN (200, 304) THEN 'served' WHEN status = 404 THEN 'missing'
        WHEN status IN (301, 302) THEN 'redirected' ELSE 'other' END AS outcome, count(*) AS count
        FROM requests GROUP BY 1""",
    "7d": """SELECT status, count(*) AS count FROM requests WHERE date_trunc('hour', time) = (
        SELECT date_trunc('hour', time) FROM requests GROUP BY 1 ORDER BY count(*) DESC, 1 LIMIT 1)
        GROUP BY 1""",
    "8a": "SELECT host, time, path, is_page, is_asset, visit FROM numbered",
    "8b.named": """SELECT host, visit, min(time) AS start, count(*) FILTER (is_page) AS pages,
        date_diff('second', min(time), max(time)) AS seconds FROM numbered GROUP BY 1, 2""",
    "8c": """SELECT path, count(*) AS count FROM (
        SELECT first(path ORDER BY time, path) AS path FROM numbered WHERE is_page
        GROUP BY host, visit) GROUP BY 1 ORDER BY 2 DESC LIMIT 10""",
    "8d": """FROM (SELECT time::DATE AS date, path, count(*) AS count FROM requests WHERE is_page
        GROUP BY 1, 2) QUALIFY row_number() OVER (PARTITION BY date ORDER BY count DESC) <= 3""",
    "8e": """SELECT host, count(*) AS visits, count(*) FILTER (is_mechanical) AS mechanical FROM (
        SELECT host, count(*) >= 3 AND NOT bool_or(is_asset) AS is_mechanical FROM numbered
        GROUP BY host, visit) GROUP BY 1 HAVING mechanical > visits / 2""",
    "9a": "FROM broken",
    "9c": """SELECT host, min(time) AS first_seen, max(time) AS last_seen,
        count(DISTINCT path) AS paths FROM requests WHERE status = 404
        GROUP BY host, date_trunc('hour', time) HAVING paths >= 50 ORDER BY paths DESC LIMIT 1""",
    "9d": """SELECT section, min(time) AS first_seen, max(time) AS last_seen, count(*) AS failures
        FROM (SELECT *, count(*) FILTER (gap > INTERVAL 30 MINUTE) OVER w AS run FROM (
            SELECT *, time - lag(time) OVER (PARTITION BY section ORDER BY time) AS gap FROM (
                SELECT time, regexp_extract(path, '^/([^/?]*)/', 1) AS section FROM requests
                WHERE status // 100 = 5)) WINDOW w AS (PARTITION BY section ORDER BY time))
        GROUP BY section, run HAVING failures >= 20 ORDER BY failures DESC LIMIT 1""",
}

NUMBERS = {
    "9b.met": f"SELECT count(*) FROM ({MET_IT})",
    "9b.lost": f"""SELECT count(*) FROM ({MET_IT} EXCEPT SELECT host FROM requests
        JOIN broken USING (path) WHERE status = 200 AND time > last_seen)""",
}


def duckdb_checks(log, folder):
    """Returns a cell in which the lab's checks judge DuckDB's results."""
    (folder / "as-utf-8").write_text(log.read_text("latin-1"), "utf-8")
    database = duckdb.connect()
    database.execute(
        "CREATE TABLE lines AS SELECT unnest(split(content, chr(10))) AS line FROM read_text(?)",
        [str(folder / "as-utf-8")],
    )
    database.execute(TABLES)
    results = {name: f"{database.sql(sql).fetchall()[0][0]}L" for name, sql in NUMBERS.items()}
    for name, sql in ROWS.items():
        file = str(folder / f"{name}.parquet")
        database.sql(sql).write_parquet(file)
        results[name] = f"spark.read().parquet({json.dumps(file)})"
    checks = (
        f'Test.assertEquals({code}, answer("{name}"), "DuckDB\'s {name}");'
        for name, code in results.items()
    )
    return v4.new_code_cell("\n".join(checks))


def all_three_parts():
    """Returns them as one notebook, as starting a kernel takes longer than a part does."""
    book = notebook("7")
    book.cells += notebook("8").cells + notebook("9").cells
    return book


def run(book, log, **settings):
    """Runs it, requires that every check passes, and returns its text."""
    passed = execution.run(
        "parts 7 to 9", book, replace(dataset.named(str(log)).settings(), **settings)
    )
    assert passed == sum(cell.source.count("Test.assert") for cell in book.cells)
    return printed(book)


def test_duckdb_is_asked_for_every_answer():
    sources = "".join(cell.source for cell in all_three_parts().cells)
    used = set(re.findall(r'answer\("([^"]+)"\)', sources))
    assert {name for name in used if not name.endswith(".plan")} == {*ROWS, *NUMBERS}


def test_duckdb_agrees_on_a_story(tmp_path):
    log = tmp_path / "story.log"
    dataset.generate(log, 40_000, 5, story=2)
    book = notebook("9")
    book.cells.append(duckdb_checks(log, tmp_path))
    assert "finds no" not in run(book, log)


def test_duckdb_and_the_solutions_agree_on_august_1995(tmp_path):
    log = real("nasa/Aug95_first20000.log")
    book = all_three_parts()
    book.cells.append(duckdb_checks(log, tmp_path))
    text = run(book, log)
    for event in ("broken page", "scan", "outage"):
        assert f"Your query finds no {event} in this log." in text


@pytest.mark.slow
def test_odd_lines_in_mixed_formats_run_through(tmp_path):
    paths = [
        "/caf\u00e9.HTML",
        "/<b>x</b>",
        "/\U0001f600",
        "/\uff5e",
        "*",
        "/a b",
        "/" + "a." * 9000,
    ]
    lines = [f'h - - {TIME} "GET {path} HTTP/1.1" 200 -' for path in paths]
    lines += [f'h2 - - {TIME} "GET {path} HTTP/1.1" 200 -' for path in paths[2:4]]
    # Half a second more than 30 minutes apart, but not in whole seconds.
    for instant in (1709632800.25, 1709634600.75):
        request = {"remote_ip": "192.0.2.1", "method": "GET", "uri": "/a?b.gif", "proto": "HTTP/2"}
        lines.append(json.dumps({"ts": instant, "request": request, "status": 200, "size": 1}))
    logs = tmp_path / "my $logs [1]"
    logs.mkdir()
    (logs / "access.log").write_text("\n".join([*lines, "no request"]) + "\n", "utf-8")
    assert "192.0.2.1 stayed 30 minutes, for 2 pages" in run(all_three_parts(), logs)


@pytest.mark.slow
def test_a_log_without_times_runs_through(tmp_path):
    log = tmp_path / "undated.log"
    log.write_text('a "GET /a.html HTTP/1.1" 200\nb "GET /b.gif HTTP/1.1" 404\n')
    assert "no data to draw" in run(all_three_parts(), log, log_format='%h "%r" %>s')


@pytest.mark.slow
def test_the_take_away_program_runs_as_its_readme_says(tmp_path):
    project = tmp_path / "examples" / "log-summary"
    shutil.copytree(
        ROOT / "examples" / "log-summary", project, ignore=shutil.ignore_patterns("target")
    )
    (tmp_path / "jars").symlink_to(library.JARS)
    log = tmp_path / "access.log"
    dataset.generate(log, 500, 1)
    with log.open("a") as file:
        file.write("no request\n")
    commands = re.search(r"(?s)```sh\n(.*?)```", (project / "README.md").read_text())[1]
    env = jvm.variables() | {"JAVA_HOME": str(jvm.java().parent.parent)}
    env["PATH"] = f"{Path(sys.executable).parent}:{env['PATH']}"
    env.pop("SPARK_HOME", None)
    done = subprocess.run(
        ["sh", "-ec", commands.replace("/path/to/access.log", "../../access.log")],
        cwd=project,
        env=env,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert "requests: 500\nother lines: 1\n" in done.stdout
    served = log.read_text("latin-1").count('" 200 ')
    assert re.search(rf"\| +200\| *{served}\|", done.stdout)
    stored = duckdb.read_parquet(str(project / "target/requests/date=*/*.parquet"))
    assert stored.count("*").fetchall() == [(500,)]
