"""Works out where the bars, ticks and shades of the page's charts go. The template draws them."""

import math
from datetime import datetime, timedelta

from weblog_lab.reporting import wording
from weblog_lab.reporting.contents import Data

_TICKS = 5
_WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]


def timeline(chart: Data, marked: tuple[str, str] | None = None) -> Data | None:
    """Gives all positions in percent of the chart's width and height."""
    series = [one for one in chart["series"] if one["bars"]]
    if not series:
        return None
    hourly = chart["unit"] == "hours"
    step = timedelta(hours=1) if hourly else timedelta(days=1)
    times = [datetime.fromisoformat(time) for one in series for time, _ in one["bars"]]
    start = min(times)
    slots = (max(times) - start) // step + 1
    top = _round_up(max(value for one in series for _, value in one["bars"]))
    column = series[0]["name"]

    def left(time: str) -> float:
        return round(100 * (datetime.fromisoformat(time) - start) / step / slots, 3)

    def bar(name: str, time: str, value: float) -> Data:
        return {
            "left": left(time),
            "height": round(max(100 * value / top, 1 if value else 0), 2),
            "tip": f"{time[: 16 if hourly else 10]}, {name}: {wording.cell(column, value)}",
        }

    ticks = []
    for slot in range(0, slots, _tick_step(slots, hourly)):
        time = start + slot * step
        label = f"{time.day} {time:%b}" + (f" {time:%H:%M}" if hourly else "")
        if slot / slots < 0.86:
            ticks.append({"left": round(100 * slot / slots, 2), "label": label})
    return {
        "title": chart["title"],
        "series": [
            {"name": one["name"], "bars": [bar(one["name"], *pair) for pair in one["bars"]]}
            for one in series
        ],
        "bar_width": round(max(85 / slots, 0.15), 3),
        "levels": [wording.cell(column, level) for level in (top, top / 2, 0)],
        "ticks": ticks,
        "marked": marked and [max(0, min(100, left(time))) for time in marked],
    }


def week(cells: list[list[int]]) -> Data:
    """Takes the requests by hour of the week, from Monday 0:00."""
    requests = {slot: count for slot, count in cells}
    most = max(requests.values(), default=1)
    days = {
        name: [requests.get(24 * day + hour, 0) for hour in range(24)]
        for day, name in enumerate(_WEEKDAYS)
    }
    return {"days": days, "most": most}


def _round_up(value: float) -> float:
    """Gives a round number whose half is whole too."""
    power = 10.0 ** math.floor(math.log10(max(value, 1)))
    tops = (round(factor * power) for factor in (1, 1.2, 1.6, 2, 3, 4, 5, 6, 8, 10))
    return next(top for top in tops if top >= value and top % 2 == 0)


def _tick_step(slots: int, hourly: bool) -> int:
    least = math.ceil(slots / (_TICKS - 1 if hourly else _TICKS))
    steps = (1, 2, 3, 6, 12, 24) if hourly else (1, 2, 7)
    return next((step for step in steps if step >= least), math.ceil(least / steps[-1]) * steps[-1])
