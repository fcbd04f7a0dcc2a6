"""What is kept of the outputs that a notebook was saved with."""

import base64
import json

import pytest

from weblog_lab.grading.notebooks import pictures

PNG = base64.b64encode(b"\x89PNG\r\n\x1a\n").decode()


@pytest.mark.parametrize(
    "outputs",
    ["5", "[5, null, {}]", '[{"data": []}]', '[{"data": {"image/png": 5}}]']
    + [
        json.dumps([{"data": {"image/png": text}}]) for text in ("é", "AAAA", PNG + "A" * (3 << 20))
    ],
    ids=range(7),
)
def test_only_a_small_png_is_taken_for_a_picture(outputs):
    assert pictures.saved({"outputs": json.loads(outputs)}) == []
