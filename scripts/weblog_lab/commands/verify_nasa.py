"""make verify-nasa: runs parts 2 to 5, and compares their variables with published answers."""

import json
from typing import Any

from nbformat import v4

from weblog_lab.commands import nasa
from weblog_lab.runtime import dataset, execution, jvm, startup
from weblog_lab.runtime.project import NOTEBOOKS, ROOT, Problem, path_setting, say, setting

# For each part: a key of the published file, and the Java that gives it from the part's variables.
_ANSWERS = {
    "2-exploration": {"rows": "logsDf.count()", "rows_without_size": "noSizeDf.count()"},
    "3-walkthrough": {
        "content_size": 'Map.of("min", smallest, "max", largest,'
        ' "mean_to_2_places", Math.round(mean * 100) / 100.0)',
        "status": "rows(statusCountsDf)",
        "top_paths": "rows(pathCountsDf.limit(10))",
    },
    "4-exercises": {
        "not_200_distinct_paths": "not200Df.count()",
        "top_not_200_paths": "rows(topTenNot200Df)",
        "unique_hosts": "uniqueHostCount",
        "hosts_by_day": "rows(dailyHostsDf)",
        "whole_requests_per_host_by_day": "java.util.stream.IntStream.range(0, averages.size())"
        ".mapToObj(i -> List.of(daysWithAverages.get(i), averages.get(i))).toList()",
    },
    "5-not-found": {
        "not_found": "notFoundDf.count()",
        "top_not_found_paths": "rows(topPathsDf)",
        "top_not_found_host_counts": 'topHostsDf.select("count").as(Encoders.LONG()).collectAsList()',
        "not_found_by_day": "rows(notFoundByDayDf)",
        "top_not_found_days": "rows(topDaysDf)",
        "not_found_by_hour": "rows(notFoundByHourDf)",
    },
}
_ROWS = """Object rows(Dataset<Row> df) {
  return df.collectAsList().stream().map(row -> List.of(row.get(0), row.get(1))).toList();
}
"""


def agrees(key: str, ours: Any, published: Any) -> bool:
    """In a ranking, ties may come in any order, and any of those at the cut may be in it."""
    if not key.startswith("top_") or not ours or not isinstance(ours[0], list):
        return bool(ours == published)
    cut = ours[-1][1]
    return [count for _, count in ours] == [count for _, count in published] and sorted(
        row for row in ours if row[1] > cut
    ) == sorted(row for row in published if row[1] > cut)


def _answers(part: str, log: dataset.Dataset) -> dict[str, Any]:
    notebook = execution.read(NOTEBOOKS / f"{part}.ipynb")
    pairs = ", ".join(f'"{key}", {java}' for key, java in _ANSWERS[part].items())
    as_json = (
        f"new com.fasterxml.jackson.databind.ObjectMapper().writeValueAsString(Map.of({pairs}))"
    )
    notebook.cells.append(v4.new_code_cell(f"{_ROWS}System.out.println({as_json});"))
    execution.run(f"{part}.ipynb", notebook, log.settings())
    answers: dict[str, Any] = json.loads(notebook.cells[-1].outputs[0].text)
    return answers


def main() -> None:
    file = path_setting("PUBLISHED", ROOT / "published" / "nasa-aug95.json")
    try:
        published = json.loads(file.read_text("utf-8"))
    except ValueError as error:
        raise Problem(f"{file} is not JSON: {error}") from None
    compared = [key for answers in _ANSWERS.values() for key in answers if key in published]
    if not compared:
        raise Problem(f"{file} holds none of the answers that the lab gives.")
    log = dataset.named(setting("LOG") or str(nasa.fetch(nasa.AUGUST, nasa.FOLDER)))
    startup.prepare()
    jvm.call("probe", log.location)
    wrong = []
    for part, keys in _ANSWERS.items():
        if not published.keys() & keys:
            continue
        say(f"{part} ...")
        ours = _answers(part, log)
        for key in filter(published.__contains__, keys):
            if agrees(key, ours[key], published[key]):
                say(f"  agrees   {key}")
            else:
                say(
                    f"  DIFFERS  {key}\n    the lab:   {ours[key]}\n    published: {published[key]}"
                )
                wrong.append(key)
    if wrong:
        raise Problem(f"{len(wrong)} of {len(compared)} answers differ: {', '.join(wrong)}")
    say(f"All {len(compared)} answers agree with {file.name}.")
