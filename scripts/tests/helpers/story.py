"""What the generator plants in a story, for tests to compare their findings with."""

import functools
import json
import subprocess
from datetime import datetime

from weblog_lab.runtime import jvm, library


@functools.cache
def _plot(seed, lines, story):
    library.build()
    java = [jvm.java(), "-XX:TieredStopAtLevel=1", "-cp", library.JAR]
    return subprocess.check_output([*java, "weblog.sample.Plot", str(lines), str(seed), str(story)])


def planted(seed, lines, story=1):
    """Returns the events of dataset.generate(file, lines, seed, story=story), in either format.

    broken   path, start, end
    scanner  host, paths (how many, all different), start, end
    outage   section (such as "/comets/"), start, end
    robot    host, hour
    rush     day (of August 2025), path
    gap      None: every day has requests

    start and end are the logged times of an event's first and last failed request, as datetimes
    without a zone.
    """
    events = json.loads(_plot(seed, lines, story))
    for event in events.values():
        for key in event.keys() & {"start", "end"}:
            event[key] = datetime.fromisoformat(event[key])
    return {**events, "gap": None}
