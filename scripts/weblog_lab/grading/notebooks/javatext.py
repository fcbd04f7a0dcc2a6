"""What a cell's Java says at a glance: its names, texts and statements.

This serves where there is no kernel, and for code that does not compile. What a cell declares, and
with which type, is asked of JShell.
"""

import json
import re
from collections.abc import Iterator

_TEXT = r'''""".*?(?:"""|\Z)|"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)\''''
_TEXT_OR_COMMENT = re.compile(rf"(?s)(?P<text>{_TEXT})|//[^\n]*|/\*.*?(?:\*/|\Z)")
_ASSIGNED = re.compile(r"(?<![\w.])(\w+)\s*=(?!=)")
_VIEW = re.compile(r'(?i)(?:TempView\(\s*"|\bVIEW\s+)(\w+)')
_FILLED = re.compile(r"(?<![\w.])(\w+)\s*(?:\.|::)\s*(?:add|put)")
# As SqlCell.java has it.
_SQL_CELL = re.compile(
    r"""(?: \s | //.* )*+ %%?sql\b
    (?: [ \t]+ (?! (?i:select|with|from|values|create|show|describe|explain|begin) \b )
        (?P<variable>[A-Za-z_]\w*) (?: [ \t]*<< | [ \t]*\r?\n ) )?
    (?P<sql>(?s:.*))""",
    re.VERBOSE,
)


def _java(source: str) -> str:
    """Returns a cell of SQL as the Java that it stands for, and any other as it is."""
    if not (cell := _SQL_CELL.fullmatch(source)):
        return source
    # Java's comments go. A blank keeps a line's first word apart from the n of the escape.
    sql = json.dumps(re.sub(r"\n(?://.*)?", "\n ", cell["sql"]))
    declaration = f"var {cell['variable']} = " if cell["variable"] else ""
    return f"{declaration}weblog.kernel.cell.internal.SqlCell.sql({sql});"


def code(source: str) -> str:
    """Blanks texts and comments out, and leaves all else in its place."""
    return _TEXT_OR_COMMENT.sub(lambda found: " " * len(found[0]), _java(source))


def without_comments(source: str) -> str:
    return _TEXT_OR_COMMENT.sub(lambda found: found["text"] or " " * len(found[0]), _java(source))


def texts(source: str) -> list[str]:
    return [found["text"] for found in _TEXT_OR_COMMENT.finditer(_java(source)) if found["text"]]


def comments(source: str) -> list[str]:
    return [found[0] for found in _TEXT_OR_COMMENT.finditer(source) if not found["text"]]


def names(source: str) -> list[str]:
    """Returns the names that follow no dot, each once."""
    return list(dict.fromkeys(re.findall(r"(?<![\w.])[A-Za-z_]\w*", code(source))))


def words(source: str) -> set[str]:
    """Returns the names, and the words in texts, where SQL names its views."""
    return {*names(source), *re.findall(r"\w+", " ".join(texts(source)))}


def tokens(source: str) -> list[str]:
    return re.findall(r"\w+|\S", without_comments(source))


def assigned(source: str) -> list[str]:
    return _ASSIGNED.findall(code(source))


def views(source: str) -> list[str]:
    return _VIEW.findall(without_comments(source))


def changed(source: str) -> set[str]:
    """Returns the variables that it sets or adds to, and its views."""
    return {*assigned(source), *_FILLED.findall(code(source)), *views(source)}


def is_filled_in(source: str) -> bool:
    """Tells whether it has code, and no call of todo."""
    bare = code(source)
    return bool(bare.strip()) and not re.search(r"\btodo\(", bare)


def has_stub_line(source: str) -> bool:
    return re.search(r"(?m)^[^/\n]*\btodo\(", source) is not None


def is_balanced(source: str) -> bool:
    bare = code(source)
    return all(bare.count(opening) == bare.count(closing) for opening, closing in ("()", "{}"))


def statements(source: str) -> Iterator[str]:
    """Yields the outermost statements and declarations, without their comments."""
    plain = without_comments(source)
    start = depth = 0
    has_value = False  # in which a closing brace ends nothing, as in int[] days = {1, 2};
    for sign in re.finditer(r"[(){};=]", code(source)):
        depth += (sign[0] in "({") - (sign[0] in ")}")
        has_value |= depth == 0 and sign[0] == "="
        if depth <= 0 and (sign[0] == ";" or (sign[0] == "}" and not has_value)):
            yield plain[start : sign.end()].strip()
            start, depth, has_value = sign.end(), 0, False
    if rest := plain[start:].strip():
        yield rest
