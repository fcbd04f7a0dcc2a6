"""The lab takes what the reader takes: wrapped and proxy logs, and LOG_FORMAT."""

import json
import re

import pytest

from support import make, notebook, printed
from weblog_lab.runtime import dataset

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
def test_the_lab_runs_on_it(write, log_format, tmp_path):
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
