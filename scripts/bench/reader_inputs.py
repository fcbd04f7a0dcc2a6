"""What the reader's benchmark reads besides the sample: other formats, and many files."""

import contextlib
import datetime
import functools
import json
import re
from pathlib import Path

from bench import common
from weblog_lab.runtime.project import replacing, say

_COMBINED = re.compile(
    r'(\S+) - - \[(\S+):(\S{8}) (\S+)\] "(\w+) (/[^\s"\\]*) (HTTP/\S+)" (\d+) (\d+|-)'
    r' "([^"\\]*)" "([^"\\]*)"\n'
)
_ALB_END = (
    "TLS_AES_128_GCM_SHA256 TLSv1.3"
    " arn:aws:elasticloadbalancing:eu-west-1:111122223333:targetgroup/shop/73e2d6bc24d8a067"
    ' "Root=1-58337281-1d84f3d73c47ec4e58577259" "www.example.com" "-" 0 {time}'
    ' "forward" "-" "-" "10.0.0.7:80" "200" "-" "-" TID_1234abcd5678ef90'
)


@functools.cache
def _iso_date(logged: str) -> str:
    return datetime.datetime.strptime(f"{logged} +0000", "%d/%b/%Y %z").date().isoformat()


def _convert(fields: re.Match[str]) -> dict[str, str]:
    host, day, clock, zone, method, target, protocol, status, size, referrer, agent = (
        fields.groups()
    )
    when = f"{_iso_date(day)}T{clock}{zone[:3]}:{zone[3:]}"
    sent = 0 if size == "-" else int(size)
    values = {
        "time_iso8601": when,
        "remote_addr": host,
        "request_method": method,
        "request_uri": target,
        "server_protocol": protocol,
        "status": int(status),
        "body_bytes_sent": sent,
        "request_time": 0.042,
        "http_referer": referrer,
        "http_user_agent": agent,
    }
    return {
        "json": json.dumps(values, separators=(",", ":")) + "\n",
        "ALB": f"https {when} app/shop/50dc6c495c0c9188 {host}:50122 10.0.0.7:80 0.000 0.042 0.000"
        f' {status} {status} 310 {sent} "{method} https://www.example.com:443{target} {protocol}"'
        f' "{agent}" {_ALB_END.format(time=when)}\n',
        "CRI": f"{when[:19]}.123456789Z stdout F {fields[0]}",
        "vhost": f"www.example.com:443 {fields[0]}",
    }


def converted(combined: Path) -> dict[str, Path]:
    """Returns a combined log's well-formed requests as nginx JSON, as ALB, in CRI, with a vhost."""
    logs = {name: combined.with_suffix(f".{name}.log") for name in ("json", "ALB", "CRI", "vhost")}
    if not all(log.exists() for log in logs.values()):
        say(f"Converting {combined.name} ...")
        with contextlib.ExitStack() as stack:
            files = {
                name: stack.enter_context(
                    stack.enter_context(replacing(log)).open("w", encoding="utf-8")
                )
                for name, log in logs.items()
            }
            for line in stack.enter_context(combined.open(encoding="utf-8", errors="replace")):
                if fields := _COMBINED.fullmatch(line):
                    for name, text in _convert(fields).items():
                        files[name].write(text)
    return logs


def folders() -> Path:
    """Returns a folder with 100 folders of 100 small logs each."""
    top = common.FOLDER / "folders"
    if not top.exists():
        text = 'h - - [05/Mar/2024:10:00:00 +0000] "GET / HTTP/1.1" 200 12\n' * 50
        with replacing(top) as fresh:
            for site in range(100):
                (fresh / f"site{site}").mkdir(parents=True)
                for day in range(100):
                    (fresh / f"site{site}" / f"access.log.{day}").write_text(text)
    return top
