"""The answers of parts 7 to 9 as DuckDB works them out, to hold the answer key against."""

import json

import duckdb
from nbformat import v4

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
    "8c.rows": """SELECT path, count(*) AS count FROM (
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
