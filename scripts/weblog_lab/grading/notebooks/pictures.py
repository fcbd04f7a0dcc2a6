"""The pictures that a student's notebook was saved with. Nothing else of its outputs is trusted.

make submit uses this on a Python without packages.
"""

import base64
import re
from collections.abc import Mapping
from typing import Any

MOST = 8

_CHARACTERS = 2 << 20
_PNG = b"\x89PNG\r\n\x1a\n"
# In JupyterLab, a chart's picture lies in its HTML.
_INLINE = re.compile(r'src="data:image/png;base64,([^"]*)"')


def saved(cell: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Returns a cell's PNG pictures as outputs of their own. The cell may hold any JSON."""
    outputs = cell.get("outputs")
    found = filter(None, map(_png, outputs if isinstance(outputs, list) else []))
    plain = {"output_type": "display_data", "metadata": {}}
    return [{**plain, "data": {"image/png": png}} for png in list(found)[:MOST]]


def to_hand_in(cell: Mapping[str, Any]) -> list[dict[str, Any]]:
    """As saved, but none for a cell that the handout gives whole, whose id is such as 5-21."""
    return [] if re.match(r"[0-9]{1,2}-", str(cell.get("id"))) else saved(cell)


def _png(output: Any) -> str | None:
    try:
        data = output["data"]
        inline = _INLINE.search("".join(data.get("text/html", "")))
        text = "".join(data.get("image/png") or (inline[1] if inline else ""))
        picture = base64.b64decode(text) if len(text) <= _CHARACTERS else b""
    except (KeyError, TypeError, AttributeError, ValueError):
        return None
    return base64.b64encode(picture).decode() if picture.startswith(_PNG) else None
