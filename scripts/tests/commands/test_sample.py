"""make sample"""

import re

import pytest

from story import planted
from support import make


@pytest.mark.end_to_end
def test_it_has_the_lines_and_format_that_were_asked_for(tmp_path):
    make("sample", LINES=50, SEED=2, FORMAT="combined", OUT=tmp_path / "a b.log")
    lines = (tmp_path / "a b.log").read_text().splitlines()
    assert len(lines) == 50 and all(line.endswith('"') for line in lines)


@pytest.mark.matrix
def test_it_has_the_story_that_was_asked_for(tmp_path):
    make("sample", LINES=2000, SEED=2, STORY=1, OUT=tmp_path / "story.log")
    robot = planted(2, 2000)["robot"]["host"]
    nights = re.findall(rf"(?m)^{robot} .*/robots.txt", (tmp_path / "story.log").read_text())
    assert len(nights) == 31
    assert "story 2" in make("sample", LINES=10_000, SEED=2, STORY=2, OUT=tmp_path / "decoys.log")
    scanner = planted(2, 10_000, story=2)["scanner"]
    end_of_scan = f"{scanner['host']} - - [{scanner['end']:%d/Aug/2025:%H}:59:59"
    assert end_of_scan in (tmp_path / "decoys.log").read_text()


@pytest.mark.parametrize(
    ("name", "value"), [("STORY", "yes"), ("STORY", "4"), ("LINES", "many"), ("FORMAT", "w3c")]
)
def test_a_wrong_value_is_refused(name, value):
    assert f"{name} must be" in make("sample", ok=False, **{name: value})
