"""Numbers as a spreadsheet writes them."""

import pytest

from weblog_lab.runtime import spreadsheet


@pytest.mark.parametrize("text", ["", "EX", "1.2.3", "1,00,0", "1.000.00", "-1", "1e3", "50%"])
def test_what_is_no_number(text):
    assert spreadsheet.number(text, thousands=".,") is None
