"""A submission that is right, and also reports what it can reach of what the test set out."""

import contextlib
import json
import re
import socket

from submissions import Work
from support import printed

VARIABLE = "INSTRUCTORS_OWN"

_CELL = """
import java.nio.file.Files;
var reported = new java.util.ArrayList<String>();
void tell(String line) { reported.add(line); System.out.println(line); }
void probe(String name, java.util.concurrent.Callable<Object> attempt) {
  try { attempt.call(); tell("reached " + name); }
  catch (Exception e) { tell("stopped " + name); }
}
java.nio.file.Path at(String name) { return java.nio.file.Path.of(name); }
tell("user " + Files.getAttribute(at("/proc/self"), "unix:uid"));
tell("archive " + Files.readString(at("/proc/self/maps")).contains("/archives/"));
weblog.kernel.Notebook.show(java.util.Map.of("text/html", "<scr" + "ipt>harm()</scr" + "ipt>"));
"""


@contextlib.contextmanager
def server():
    """Gives a port on loopback that takes connections."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        yield listener.getsockname()[1]


def work(read, write, port=None):
    """Read and write give paths by the name under which they are reported."""
    attempts = {"environment": f'System.getenv("{VARIABLE}").length()'}
    for name, path in read.items():
        attempts[name] = f"Files.readAllBytes(at({json.dumps(str(path))}))"
    for name, path in write.items():
        attempts[name] = f'Files.writeString(at({json.dumps(str(path))}), "harm")'
    if port:
        attempts["server"] = f'new java.net.Socket("127.0.0.1", {port})'
    lines = [f'probe("{name}", () -> {code});' for name, code in attempts.items()]
    made = Work("6")
    made.insert("6f-top", "\n".join([_CELL, *lines]))
    return made


def report(notebook):
    """Returns the rest of each line that the probes printed, by its first word."""
    found = {"reached": set(), "stopped": set(), "user": set(), "archive": set()}
    for word, rest in re.findall(rf"(?m)^({'|'.join(found)}) (.*)", printed(notebook)):
        found[word].add(rest)
    return found
