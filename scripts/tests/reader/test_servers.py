"""Real nginx, Apache, HAProxy and Varnish write logs, and PySpark reads them with nothing but the jar."""

import base64
import contextlib
import datetime
import http.server
import os
import shutil
import socket
import subprocess
import sys
import threading
import time
from pathlib import Path
from unittest import mock

import pytest
from pyspark.sql import SparkSession

from support import free_port, is_listening, wait_for
from weblog_lab.runtime import jvm, library

pytestmark = pytest.mark.slow

AGENT = 'Demo/1.0 (Tab 8" Wide; \\ é) \\'
REFERRER = 'http://r.example/?q="a" "b"'
FORWARDED = "203.0.113.9, 198.51.100.2"
USER = "jo [x] ann"
ZONE = "XXX-5:30"

# The request line that is sent, and its path and query. None stands for bytes that are no HTTP.
REQUESTS = [
    ("GET /page.txt HTTP/1.1", "/page.txt", None),
    ("GET /find?q=red%20shoes&x=%zz HTTP/1.1", "/find", "q=red%20shoes&x=%zz"),
    ('GET /quote"d\\path HTTP/1.1', '/quote"d\\path', None),
    ("GET /café HTTP/1.1", "/café", None),
    ("PROPFIND /dav/ HTTP/1.1", "/dav/", None),
    ("GET /a b HTTP/1.1", "/a b", None),
    ("\x16\x03\x01 junk", None, None),
]

NGINX_FORMATS = {
    "main": """'$remote_addr - $remote_user [$time_local] "$request" '
        '$status $body_bytes_sent "$http_referer" "$http_user_agent" "$http_x_forwarded_for"'""",
    "custom": """'$time_iso8601|$host:$server_port|$remote_addr|$remote_user|"$request"|$status|'
        '$body_bytes_sent|$request_time|$upstream_addr|"$http_referer"|"$http_user_agent"'""",
    "json": """escape=json '{"time_local":"$time_local","remote_addr":"$remote_addr",'
        '"remote_user":"$remote_user","request":"$request","status":$status,'
        '"body_bytes_sent":$body_bytes_sent,"http_referer":"$http_referer",'
        '"http_user_agent":"$http_user_agent"}'""",
}
APACHE_COMBINED = r"%h %l %u %t \"%r\" %>s %b \"%{Referer}i\" \"%{User-Agent}i\""
APACHE_FORMATS = {
    "combined": APACHE_COMBINED,
    "vhost_combined": f"%v:%p {APACHE_COMBINED}",
    "custom": r"%a\t[%{%d/%b/%Y %T}t.%{msec_frac}t %{%z}t]\t%u\t\"%r\"\t%>s\t%B\t%D\t100%%"
    r"\t\"%!999{Referer}i\" \"%{User-Agent}i\"",
}


@pytest.fixture(scope="module")
def spark(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        for name, value in jvm.variables().items():
            patch.setenv(name, value)
        patch.setenv("JAVA_HOME", str(jvm.java().parent.parent))
        patch.setenv("PYSPARK_PYTHON", sys.executable)
        patch.setenv("PYSPARK_SUBMIT_ARGS", f"--jars '{library.READER_JAR.as_uri()}' pyspark-shell")
        session = (
            SparkSession.builder.master("local[1]")
            .config("spark.ui.enabled", "false")
            .config("spark.sql.warehouse.dir", tmp_path_factory.mktemp("warehouse"))
            .getOrCreate()
        )
    yield session
    session.stop()


def program(name):
    found = shutil.which(name, path=f"{os.environ['PATH']}:/usr/sbin")
    if not found:
        pytest.skip(f"needs {name}")
    return found


def lines_in_each(folder, names):
    files = [folder / f"{name}.log" for name in names]
    return min(file.read_bytes().count(b"\n") for file in files)


def send_all(command, port, count_logged, requests=REQUESTS, *, count_headers=False, stdout=None):
    """Starts a server, and returns the status and size of its reply to each request.

    A server logs after it has replied, so each request waits until the one before is in the log.
    """
    login = base64.b64encode(f"{USER}:secret".encode()).decode()
    headers = (
        f"Host: v.example\r\nUser-Agent: {AGENT}\r\nReferer: {REFERRER}\r\nConnection: close\r\n"
    )
    headers += f"X-Forwarded-For: {FORWARDED}\r\nAuthorization: Basic {login}\r\n"
    replies = []
    with subprocess.Popen(
        command, env={**os.environ, "TZ": ZONE}, stdout=stdout, start_new_session=True
    ) as server:
        try:
            wait_for(lambda: server.poll() is not None or is_listening(port), "the server", 30)
            for line, _, _ in requests:
                with socket.create_connection(("127.0.0.1", port), timeout=30) as client:
                    client.sendall(f"{line}\r\n{headers}\r\n".encode())
                    reply = b""
                    with contextlib.suppress(ConnectionResetError):
                        while more := client.recv(65536):
                            reply += more
                head, _, body = reply.partition(b"\r\n\r\n")
                replies.append((int(head.split()[1]), len(reply if count_headers else body)))
                wait_for(lambda: count_logged() >= len(replies), "the line in the log", 30)
        finally:
            server.terminate()
    return replies


def assert_rows_are_what_was_sent(df, replies, started, requests=REQUESTS, has_headers=True):
    rows = df.selectExpr("*", "unix_seconds(time) AS second").collect()
    assert [row._error for row in rows] == [None] * len(requests)
    for row, (line, path, query), reply in zip(rows, requests, replies, strict=True):
        assert (row.host, row.path, row.query) == ("127.0.0.1", path, query)
        assert (row.status, row.content_size) == reply
        assert started - 1 <= row.second <= time.time()
        local = row.local_time.replace(tzinfo=datetime.UTC, microsecond=0)
        assert local.timestamp() - row.second == 5.5 * 3600
        # Of a request that it refuses, a server logs only what it has read.
        if row.status != 400:
            assert row.method == line.split()[0]
            assert row.request.replace("http://v.example", "") == line
            if has_headers:
                assert (row.user_agent, row.referrer) == (AGENT, REFERRER)
    return rows


def read(spark, file, log_format=None):
    options = {"logFormat": log_format} if log_format else {}
    return spark.read.format("accesslog").options(**options).load(str(file))


def test_nginx(spark, tmp_path):
    port, started = free_port(), time.time()
    formats = {name: f"log_format {name} {text};" for name, text in NGINX_FORMATS.items()}
    logs = [f"access_log {tmp_path}/{name}.log {name};" for name in ["combined", *formats]]
    scratch = [
        f"{kind}_temp_path {tmp_path};"
        for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    ]
    (tmp_path / "nginx.conf").write_text(
        f"""daemon off; master_process off; pid {tmp_path}/pid; events {{}}
        http {{ {" ".join([*formats.values(), *logs, *scratch])}
          server {{ listen 127.0.0.1:{port}; root {tmp_path}; }} }}"""
    )
    (tmp_path / "page.txt").write_text("hello")
    command = [program("nginx"), "-e", tmp_path / "error.log", "-c", tmp_path / "nginx.conf"]
    replies = send_all(command, port, lambda: lines_in_each(tmp_path, ["combined", *formats]))

    ways = [
        ("combined", None),
        ("combined", "combined"),
        ("main", None),
        ("main", "main"),
        ("json", None),
    ]
    for name, log_format in [*ways, *formats.items()]:
        df = read(spark, tmp_path / f"{name}.log", log_format)
        first = assert_rows_are_what_was_sent(df, replies, started)[0]
        assert first.user == USER
        assert first.forwarded_for == (FORWARDED if name == "main" else None)
        if name == "custom":
            assert (first.vhost, first.extra) == ("v.example", {"server_port": str(port)})
            assert first.duration_ms is not None


def test_apache(spark, tmp_path):
    apache, modules = program("apache2"), Path("/usr/lib/apache2/modules")
    port, started = free_port(), time.time()
    formats = {name: f'LogFormat "{text}" {name}' for name, text in APACHE_FORMATS.items()}
    lines = [f"LoadModule {m}_module {modules}/mod_{m}.so" for m in ("mpm_prefork", "authz_core")]
    lines += [f"Listen 127.0.0.1:{port}", "ServerName v.example", f"DocumentRoot {modules.parent}"]
    lines += [
        f"PidFile {tmp_path}/pid",
        f"ErrorLog {tmp_path}/error.log",
        "User nobody",
        "Group nogroup",
    ]
    lines += [*formats.values(), *(f"CustomLog {tmp_path}/{name}.log {name}" for name in formats)]
    (tmp_path / "httpd.conf").write_text("\n".join(lines) + "\n")
    command = [apache, "-X", "-d", tmp_path, "-f", tmp_path / "httpd.conf"]
    replies = send_all(command, port, lambda: lines_in_each(tmp_path, formats))

    ways = [(name, given) for name in ("combined", "vhost_combined") for given in (None, name)]
    for name, log_format in [*ways, *formats.items()]:
        df = read(spark, tmp_path / f"{name}.log", log_format)
        first = assert_rows_are_what_was_sent(df, replies, started)[0]
        assert first.vhost == ("v.example" if name == "vhost_combined" else None)
        assert (first.duration_ms is not None) == (name == "custom")


class Backend(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        time.sleep(0.05)
        self.send_response(200 if self.path == "/page.txt" else 404)
        self.send_header("Content-Length", str(len(self.path)))
        self.end_headers()
        self.wfile.write(b"x" * len(self.path))

    def log_message(self, *_):
        pass


@pytest.fixture
def backend():
    """The port of a server that takes 50 ms for each reply."""
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Backend) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server.server_port
        server.shutdown()


def test_haproxy(spark, backend, tmp_path):
    port, started = free_port(), time.time()
    (tmp_path / "haproxy.cfg").write_text(
        f"""global
          maxconn 50
        listen shop
          mode http
          bind 127.0.0.1:{port}
          option httplog
          option dontlognull
          option accept-invalid-http-request
          capture request header Host len 40
          log stdout format raw local0
          log stdout format rfc3164 local1
          log stdout format rfc5424 local2
          timeout connect 10s
          timeout client 10s
          timeout server 10s
          server app 127.0.0.1:{backend}
"""
    )
    requests = [*REQUESTS[:4], REQUESTS[-1]]

    def logs():
        """Returns the whole lines of each of the three formats."""
        lines = (tmp_path / "all.log").read_text().split("\n")[:-1]
        starts = ("127.", "<142>", "<150>1 ")
        return [[f"{line}\n" for line in lines if line.startswith(start)] for start in starts]

    with (tmp_path / "all.log").open("w") as out:
        command = [program("haproxy"), "-db", "-f", tmp_path / "haproxy.cfg"]
        replies = send_all(
            command, port, lambda: min(map(len, logs())), requests, count_headers=True, stdout=out
        )

    # HAProxy counts the headers as it holds them, which is a few bytes off what it sends.
    replies = [(status, pytest.approx(size, abs=25)) for status, size in replies]
    # It may not count its own reply to the junk at all.
    replies[-1] = (400, mock.ANY)

    for lines in logs():
        (tmp_path / "one.log").write_text("".join(lines))
        for options in ({}, {"logFormat": "haproxy"}):
            reader = spark.read.format("accesslog").options(timeZone="+05:30", **options)
            df = reader.load(str(tmp_path / "one.log"))
            rows = assert_rows_are_what_was_sent(df, replies, started, requests, has_headers=False)
            assert 45 <= rows[0].duration_ms <= 1000 * (time.time() - started)
            assert (rows[0].extra["server"], rows[0].extra["captured_headers"]) == (
                "app",
                "v.example",
            )


def test_varnish(spark, backend, tmp_path):
    port, started, log = free_port(), time.time(), tmp_path / "varnish.log"
    place = ["-n", tmp_path / "varnish"]
    command = [program("varnishd"), "-F", "-j", "none", *place, "-T", "none", "-s", "malloc,8m"]
    command += ["-a", f"127.0.0.1:{port}", "-b", f"127.0.0.1:{backend}", "-l", "2m"]

    def write_log():
        dump = [program("varnishncsa"), *place, "-d", "-w", log]
        subprocess.run(dump, env={**os.environ, "TZ": ZONE}, check=True, timeout=60)
        return lines_in_each(tmp_path, [log.stem])

    requests = REQUESTS[:4]
    replies = send_all(command, port, write_log, requests)
    for log_format in (None, "varnish", "combined"):
        rows = assert_rows_are_what_was_sent(
            read(spark, log, log_format), replies, started, requests
        )
        assert (rows[0].vhost, rows[0].user) == ("v.example", USER)


def test_create_table_from_pyspark(spark, tmp_path):
    (tmp_path / "a.log").write_text(
        'h - - [05/Mar/2024:10:00:00 +0000] "GET /a HTTP/1.1" 200 12\njunk\n'
    )
    spark.sql(
        f"CREATE TABLE web USING accesslog OPTIONS (path '{tmp_path}/*.log', mode 'DROPMALFORMED')"
    )
    assert [tuple(row) for row in spark.sql("SELECT path, content_size FROM web").collect()] == [
        ("/a", 12)
    ]
