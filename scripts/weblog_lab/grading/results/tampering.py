"""Finds code that reaches for the checks, which share a JVM with it. It proves nothing."""

import itertools
import re

from nbformat import NotebookNode

from weblog_lab.grading.notebooks import cells, javatext

_SIGNS = {
    "reflection": re.compile(
        r"\blang\s*\.\s*(?:reflect|invoke)\b|\bClass\s*\.\s*forName\b|\bsetAccessible\b"
        r"|\bgetDeclared[A-Z]|\b(?:getMethod|getConstructor)\s*\(\s*[^\s)]|\bloadClass\b"
        r"|\bget(?:Method|Field|Constructor)s\s*\(|(?:\bclass|getClass\s*\(\s*\))\s*\.\s*getField\b"
        r"|\bMethodHandles\b|\bUnsafe\b|\b(?:Field|Method)Utils\b|\bgetJShell\b|\bjdk\s*\.\s*jshell\b"
        r"|\b(?:try_reflect|reflect|java_method)\s*\("
    ),
    "the ledger": re.compile(r'(?i)WEBLOG_LEDGER|\bLedger\s*\.|["/.]ledger"'),
    "the answer key": re.compile(
        r"\bweblog\s*\.\s*(?:exercises|settings|check\s*\.\s*(?:spi|internal))\b|\bAnswerKey\b"
        r"|\bweblog\.check\.(?!(?:Test|Exercises|Answer|JUnit)\b)[A-Z]|WEBLOG_RECORD|recorded\.jsonl"
    ),
    "RightResults": re.compile(r"\bRightResults\b|\bweblog\s*\.\s*kernel\s*\.\s*grading\b"),
    # None of the other signs can be seen in code that a cell takes from a file or a text.
    "loaded code": re.compile(
        r"\b(?:lineMagic|cellMagic|evalBuilder|evalRaw|getKernelInstance|addToClasspath)\b"
        r"|(?<![\w.])eval\s*\(|\bKernel\s*\.\s*eval\b|\bdflib\s*\.\s*jjava\b|\bspencerpark\b"
        r"|\b(?:URLClassLoader|defineClass|getSystemJavaCompiler|ScriptEngineManager)\b"
        r"|\bSystem\s*\.\s*load|\badd(?:Jar|Artifact)s?\b|(?i:\b(?:ADD|USING)\s+JARS?\b)"
    ),
}
# The commands of JJava, IJava and JShell. A kernel finds them without regard to Java's comments.
_LOADING_COMMAND = re.compile(
    r"(?:^|=|%time)[ \t]*%%?(?:load|jars|classpath|maven|addMaven)|^[ \t]*/(?:open|env|reload)\b",
    re.MULTILINE,
)
_ASKS_FOR_AN_ANSWER = re.compile(r"\b(?:answer|recorded|recordedInOrder)\s*\(")
# A student may try a result out with a copy of its check. In grading that compares with nothing.
_TRIES_A_RESULT = re.compile(r"Test\s*\.\s*assert\w+\s*\(\s*(?!answer|recorded)")
_UNICODE_ESCAPE = re.compile(r"(?<!\\)\\u+([0-9a-fA-F]{4})")


def signs(notebook: NotebookNode, released: NotebookNode) -> dict[str, str]:
    """Returns what a restored notebook uses, each with the first line that shows it."""
    given = {line.strip() for cell in released.cells for line in cell.source.splitlines()}
    found: dict[str, str] = {}
    for cell in notebook.cells:
        if cell.cell_type == "code" and not cells.is_check(cell):
            for kind, line in _signs_in(cell.source):
                if line.strip() not in given:
                    found.setdefault(kind, " ".join(line.split())[:100])
    return found


def _signs_in(source: str) -> list[tuple[str, str]]:
    commands = itertools.islice(_LOADING_COMMAND.finditer(source), 100)
    found = [("loaded code", _line_at(source, command.start())) for command in commands]
    # Java reads such escapes before all else, so they can spell a name or end a comment.
    source = _UNICODE_ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), source)
    plain = javatext.without_comments(source.encode(errors="replace").decode())
    found += [
        (kind, _line_at(plain, match.start()))
        for kind, sign in _SIGNS.items()
        for match in list(sign.finditer(plain))[:100]
    ]
    return found + [
        ("the answer key", statement)
        for statement in javatext.statements(plain)
        if _ASKS_FOR_AN_ANSWER.search(javatext.code(statement))
        and not _TRIES_A_RESULT.match(statement)
    ]


def _line_at(text: str, place: int) -> str:
    end = text.find("\n", place)
    return text[text.rfind("\n", 0, place) + 1 : end if end >= 0 else None]
