"""Knowing a notebook and its cells, whatever an editor has done to their ids and metadata."""

import json
import re
import zipfile

import pytest

from pretend_handout import stubbed
from stored import RELEASES
from weblog_lab.grading.notebooks import matching
from weblog_lab.runtime.project import parts

SOLVED = {file.name: json.loads(file.read_bytes()) for file in parts()}
RELEASED = {name: stubbed(notebook) for name, notebook in SOLVED.items()}


def code(text):
    return {"cell_type": "code", "source": text, "metadata": {}}


def bare(notebook):
    kept = [{"cell_type": c["cell_type"], "source": c["source"]} for c in notebook["cells"]]
    return {"cells": kept}


def with_new_ids(notebook):
    return {"cells": [{**cell, "id": f"new{n}"} for n, cell in enumerate(notebook["cells"])]}


def numbered(notebook):
    return {"cells": [{**cell, "id": str(n)} for n, cell in enumerate(bare(notebook)["cells"])]}


def place_of(name, part="4-exercises.ipynb"):
    return [cell["id"] for cell in RELEASED[part]["cells"]].index(name)


@pytest.mark.parametrize("saved", [dict, bare, with_new_ids, numbered])
def test_each_solved_part_and_each_of_its_cells_is_known(saved):
    for name, notebook in SOLVED.items():
        assert matching.part(saved(notebook), RELEASED, "Copy of it.ipynb") == name
        places = list(range(len(notebook["cells"])))
        assert matching.origins(saved(notebook), RELEASED[name]) == places


def test_a_part_that_was_not_released_is_no_other_part():
    for name, notebook in SOLVED.items():
        others = {other: book for other, book in RELEASED.items() if other != name}
        assert matching.part(bare(notebook), others) is None


@pytest.mark.parametrize("release", RELEASES.values(), ids=str)
def test_the_graded_parts_of_earlier_releases_are_known(release):
    with zipfile.ZipFile(release.folder / "course.zip") as packed:
        names = [name for name in packed.namelist() if re.search(r"/release/.*/([4-9]|10)-", name)]
        found = [matching.part(bare(json.loads(packed.read(name))), RELEASED) for name in names]
    assert names and found == [name.split("/")[-1] for name in names]


def test_a_scratch_notebook_is_no_part():
    imports = RELEASED["4-exercises.ipynb"]["cells"][1]
    scratch = {"cells": [imports, code("long uniqueHostCount = 3;"), code("")]}
    assert matching.part(scratch, RELEASED, "4-exercises.ipynb") is None


def test_the_answers_alone_tell_the_part():
    answers = filter(matching.is_answer, SOLVED["5-not-found.ipynb"]["cells"])
    assert matching.part(bare({"cells": answers}), RELEASED) == "5-not-found.ipynb"


def test_cells_without_ids_are_known_when_moved_edited_or_among_new_ones():
    released = RELEASED["4-exercises.ipynb"]
    placed = list(enumerate(bare(SOLVED["4-exercises.ipynb"])["cells"]))
    for _, cell in placed:
        if cell["cell_type"] == "markdown":
            without_hints = re.sub(r"(?s)<details>.*?</details>", "", matching.text(cell))
            cell["source"] = without_hints.replace("\n", "\r\n") + " Noted."
    placed.append(placed.pop(place_of("4b-count")))
    placed.insert(0, placed.pop(place_of("check-4a")))
    placed.insert(place_of("4a-counts") + 1, (None, code("display(logsDf);")))
    placed.insert(5, (None, dict(placed[2][1])))
    notebook = {"cells": [cell for _, cell in placed]}
    assert matching.origins(notebook, released) == [place for place, _ in placed]


def test_a_label_tells_a_copy_and_a_new_cell_is_not_taken_for_a_deleted_answer():
    released = RELEASED["4-exercises.ipynb"]
    cells = list(released["cells"])
    cells[place_of("4b-count")] = code("display(logsDf);")
    cells.append({**cells[place_of("4a-top")], "id": "pasted"})
    found = matching.origins({"cells": cells}, released)
    assert (found[place_of("4b-count")], found[-1]) == (None, place_of("4a-top"))
