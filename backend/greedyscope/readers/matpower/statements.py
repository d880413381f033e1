"""MATLAB text cut into statements, without its comments."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from greedyscope.errors import InputError
from greedyscope.readers import bounds
from greedyscope.words import shortened

CONTINUED = "\v"
"""Stands for "..." and its line end: a space that still counts as a line."""

# After a value, a quote is the transpose and opens no string.
STRING = r"""(?<![\w)\]}.'])'(?:[^'\n]|'')*+'|"[^"\n]*+\""""
# In characters. A year of hourly values fits ten times over.
_LONGEST_ROW = 1_000_000
_MARK = re.compile(
    rf"(?P<comment>[%#].*)|(?P<continued>\.\.\..*\n?)|{STRING}"
    r"|(?P<open>[(\[{])|(?P<close>[)\]}])|(?P<end>[;,\n])"
)


@dataclass(frozen=True)
class Statement:
    line: int
    text: str

    def line_at(self, position: int) -> int:
        return self.line + sum(self.text.count(end, 0, position) for end in ("\n", CONTINUED))

    def quoted(self, position: int = 0) -> str:
        """The line that holds a position, short enough for a message."""
        start = self.text.rfind("\n", 0, position) + 1
        words = " ".join(self.text[start : start + 400].split("\n")[0].split())
        return f'"{shortened(words, 70)}"'


def statements(text: str, path: str) -> Iterator[Statement]:
    """
    >>> [(s.line, s.text) for s in statements("a = [1, 2 % two\\n 3, 4]; b = '%;'", "case.m")]
    [(1, 'a = [1, 2 \\n 3, 4]'), (2, "b = '%;'")]
    """
    bounds.check_bulk(path, max(text.count("\n"), text.count(";")), "rows", each=3)
    _check_row_lengths(text, path)
    bounds.check_matches(path, _MARK, text, "values and rows", each=20)
    text, deepest = _without_block_comments(text) + "\n\n", bounds.deepest()
    pieces: list[str] = []
    line = first_line = 1
    depth = kept_from = 0
    for mark in _MARK.finditer(text):
        kind = mark.lastgroup
        line += mark[0].endswith("\n")
        depth += (kind == "open") - (kind == "close")
        if depth < 0:
            raise InputError(f'{path}, line {line}: "{mark[0]}" closes no bracket. Remove it.')
        if depth > deepest:
            raise bounds.too_deep(f"{path}, line {line}: brackets")
        ends = kind == "end" and not depth
        if ends or kind in ("comment", "continued"):
            pieces += [text[kept_from : mark.start()], CONTINUED if kind == "continued" else ""]
            kept_from = mark.end()
        if ends:
            if statement := "".join(pieces).strip():
                yield Statement(first_line, statement)
            pieces, first_line = [], line
    if depth:
        start = Statement(first_line, "".join([*pieces, text[kept_from:]]).strip())
        raise InputError(
            f"{path}, line {first_line}: a bracket in {start.quoted()} is never closed. "
            "Close it, or copy the whole file again."
        )


def _check_row_lengths(text: str, path: str) -> None:
    for number, line in enumerate(text.split("\n"), 1):
        if len(line) > _LONGEST_ROW and max(map(len, line.split(";"))) > _LONGEST_ROW:
            raise InputError(
                f"{path}, line {number} has a row of over {_LONGEST_ROW:,} characters, which no "
                'case needs. End each row with ";" or a new line.'
            )


def _without_block_comments(text: str) -> str:
    lines, depth = [], 0
    for line in text.split("\n"):
        mark = line.strip()
        depth += mark in ("%{", "#{")
        lines.append("" if depth else line)
        if depth and mark in ("%}", "#}"):
            depth -= 1
    return "\n".join(lines)
