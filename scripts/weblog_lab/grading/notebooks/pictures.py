"""The pictures that a student's notebook was saved with. Nothing else of its outputs is trusted.

make submit uses this on a Python without packages.
"""

import base64
import itertools
import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import unquote

MOST = 8
# In base64. The pictures of all parts go to the sandbox, and come back within its limit.
PASTED_IN_A_NOTEBOOK = 28 << 20

_CHARACTERS = 2 << 20
_PASTED_CHARACTERS = 14 << 20  # A photo is larger than a chart.
_MOST_PASTED = 100
_PNG = b"\x89PNG\r\n\x1a\n"
# SVG is left out, as it can hold a script.
_TYPES = {_PNG: "image/png", b"\xff\xd8\xff": "image/jpeg", b"GIF8": "image/gif"}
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


def pasted(cell: Mapping[str, Any]) -> dict[str, dict[str, str]]:
    """Returns those of a cell's attachments that its text names, and that are safe to show."""
    attachments = cell.get("attachments")
    if not (attachments and isinstance(attachments, dict)):
        return {}
    text = "".join(cell["source"])
    text += unquote(text)
    found = {}
    for name, forms in itertools.islice(attachments.items(), _MOST_PASTED):
        is_used = f"attachment:{name}" in text and isinstance(forms, dict)
        if is_used and (picture := next(filter(None, map(checked, forms.values())), None)):
            found[name] = picture
    return found


def checked(encoded: Any) -> dict[str, str] | None:
    """Returns a PNG, JPEG or GIF under the type that its own bytes say, and encoded anew."""
    try:
        text = "".join(encoded)
        picture = base64.b64decode(text) if len(text) <= _PASTED_CHARACTERS else b""
    except (TypeError, ValueError):
        return None
    kind = next((kind for start, kind in _TYPES.items() if picture.startswith(start)), None)
    return {kind: base64.b64encode(picture).decode()} if kind else None


def _png(output: Any) -> str | None:
    try:
        data = output["data"]
        inline = _INLINE.search("".join(data.get("text/html", "")))
        text = "".join(data.get("image/png") or (inline[1] if inline else ""))
        picture = base64.b64decode(text) if len(text) <= _CHARACTERS else b""
    except (KeyError, TypeError, AttributeError, ValueError):
        return None
    return base64.b64encode(picture).decode() if picture.startswith(_PNG) else None
