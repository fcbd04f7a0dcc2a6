"""A Maven repository on loopback, which serves a folder and can be told to misbehave."""

import contextlib
import http.server
import re
import threading


class Mirror(http.server.ThreadingHTTPServer):
    def __init__(self, folder):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.folder = folder
        self.url = f"http://127.0.0.1:{self.server_port}/maven2"
        self.asked = []  # each file's name, and the byte from which it was wanted
        self.knows_ranges = True
        self.most_bytes = None  # of one reply, after which it hangs up
        self.refusals = []  # the status and Retry-After of each of the next replies


class _Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        file = self.server.folder / self.path.removeprefix("/maven2/")
        wanted = re.fullmatch(r"bytes=(\d+)-", self.headers.get("Range", "bytes=0-"))
        self.server.asked.append((file.name, int(wanted[1])))
        if self.server.refusals:
            status, retry_after = self.server.refusals.pop(0)
            self.send_response(status)
            self.send_header("Retry-After", retry_after)
            self.end_headers()
            return
        if not file.is_file():
            self.send_error(404)
            return
        start = int(wanted[1]) if self.server.knows_ranges else 0
        body = file.read_bytes()[start:]
        self.send_response(206 if start else 200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        with contextlib.suppress(ConnectionError):
            self.wfile.write(body[: self.server.most_bytes])

    def log_message(self, *_):
        pass


@contextlib.contextmanager
def serving(folder):
    with Mirror(folder) as mirror:
        threading.Thread(target=mirror.serve_forever, args=[0.01], daemon=True).start()
        yield mirror
        mirror.shutdown()
