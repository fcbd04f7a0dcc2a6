"""The parsers that parts 2 and 6 write by hand, on lines that the sample does not have."""

import json

import pytest
from nbformat import v4

from support import TIME, notebook, printed
from weblog_lab.runtime import dataset, execution

SAME_AS_THE_LIBRARY = """
List<String> ours = requests.map(r -> r.host() + " " + r.endpoint() + " " + r.status() + " " + r.size()).collect();
List<String> theirs = Lab.logsDf().selectExpr("concat_ws(' ', host, path, status, content_size)")
    .as(Encoders.STRING()).collectAsList();
Test.assertEquals(ours.stream().sorted().toList(), theirs.stream().sorted().toList(), "the parsers differ");
"""
REQUESTS = [
    b"GET /a HTTP/1.1",
    b"GET /caf\\xc3\\xa9 HTTP/1.1",
    b"GET /\xe9 HTTP/1.1",
    b'GET /\\"quoted\\" HTTP/1.1',
    b'GET /bare"quote HTTP/1.0',
    b"GET /back\\\\slash HTTP/1.1",
    b"GET\t/tab\tHTTP/1.1",
    b"GET /a b HTTP/1.1",
    b"GET /no\\\\version HTTP",
    b"GET /odd\\\\version HTTPS/x",
    b"\\x16\\x03\\x01",
    b"-",
]


def outputs_of(book, cell_id):
    return printed(v4.new_notebook(cells=[cell for cell in book.cells if cell.id == cell_id]))


@pytest.mark.slow
def test_they_are_right_on_escapes_other_formats_and_impossible_dates(tmp_path):
    lines = [b'h%d - - %b "%b" 404 -' % (n, TIME.encode(), r) for n, r in enumerate(REQUESTS)]
    request = {"time": "2024-03-05T10:00:00+01:00", "remote_addr": "10.0.0.1", "status": 500}
    lines += [
        json.dumps({**request, "request_uri": "/json"}).encode(),
        b'no-status - - %b "GET /a HTTP/1.1" - 5' % TIME.encode(),
        b'february - - [31/Feb/2024:10:00:00 +0100] "GET /a HTTP/1.1" 404 5',
        b"server restarted",
    ]
    (tmp_path / "odd.log").write_bytes(b"\n".join(lines) + b"\n")
    book = notebook("2")
    book.cells += [*notebook("6").cells, v4.new_code_cell(SAME_AS_THE_LIBRARY)]

    passed = execution.run("2 and 6", book, dataset.named(str(tmp_path / "odd.log")).settings())

    assert passed == sum(cell.source.count("Test.assert") for cell in book.cells)
    assert "31/Feb/2025:09:30:00 -0400 | null | null | null" in outputs_of(book, "2-29")
    assert outputs_of(book, "6-03").count("Optional.empty") == 2
    assert "a temporary copy" in outputs_of(book, "6-text-file")
