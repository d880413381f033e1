"""Layouts made for print, turned into one value a cell and one element a row."""

import re
from dataclasses import replace

from greedyscope.readers.tables.cells import is_number
from greedyscope.readers.tables.grids import Grid
from greedyscope.readers.tables.headers import is_header, names_lines

_ENDS = re.compile(r"\s*+\(?(\d++)\s*+(?:[-–—→]|->|to)\s*+(\d++)\)?\s*+")
_COMPLEX = re.compile(
    r"\s*+\(?([\d.,]++)\s*+(?:\+|(-))\s*+(?:[ji]\s*+([\d.,]++)|([\d.,]++)[ji])\)?"
)
_OF_LINES = re.compile(r"(?i)line|br|sec|seg|edge|link|from|ram|tra|tre|^\W*i\W*j")
_UNIT = re.compile(r"[(\[].*")
_HEAD = 30


def reshaped(grid: Grid) -> Grid:
    head = [row for row in grid.rows[:_HEAD] if any(row)]
    if _lies_on_its_side(head):
        width = max(map(len, head))
        rows = [[row[k] if k < len(row) else "" for row in head] for k in range(width)]
        return replace(grid, place=f"{grid.place}, with its columns as rows", rows=rows)
    rows = grid.rows
    for k in reversed(range(max(map(len, head), default=0))):
        column = [row[k] for row in head if k < len(row) and row[k].strip()]
        if _mostly(_COMPLEX, column):
            rows = [_with_parts(row, k) for row in rows]
        elif k < 2 and _mostly(_ENDS, column) and _holds_ends(head, k):
            rows = [_with_ends(row, k) for row in rows]
    return replace(grid, rows=rows)


def _lies_on_its_side(head: list[list[str]]) -> bool:
    if not 1 < len(head) < _HEAD or any(map(is_header, head)):
        return False
    return names_lines([row[0] for row in head]) and all(len(row) > 2 for row in head)


def _holds_ends(head: list[list[str]], k: int) -> bool:
    """The likes of "1-2" may as well be nodes, months, or names of lines whose ends follow."""
    rows = [row for row in head if k < len(row) and sum(map(bool, row)) > 1]
    for row in rows:
        paired = sum(bool(_ENDS.fullmatch(cell)) for cell in row)
        if names_lines(row) or paired > 1 or "-".join(row[k + 1 : k + 3]) == row[k]:
            return False
    headers = [row[k] for row in rows if row[k] and not any(map(is_number, row))]
    return not headers or any(map(_OF_LINES.search, headers))


def _mostly(pattern: re.Pattern[str], column: list[str]) -> bool:
    fitting = sum(bool(pattern.fullmatch(cell)) for cell in column)
    return fitting > 1 and 2 * fitting > len(column)


def _split(row: list[str], k: int, parts: tuple[str, str], names: tuple[str, str]) -> list[str]:
    """A cell that has no parts is a header, unless it is a number or stands alone in its row."""
    if not any(parts):
        heads = not is_number(row[k]) and row[k].strip() and sum(map(bool, row)) > 1
        parts = names if heads and not any(map(is_number, row)) else (row[k], "")
    return [*row[:k], *parts, *row[k + 1 :]]


def _with_ends(row: list[str], k: int) -> list[str]:
    """From "1-2"."""
    if k >= len(row):
        return row
    found = _ENDS.fullmatch(row[k])
    return _split(row, k, (found[1], found[2]) if found else ("", ""), ("From", "To"))


def _with_parts(row: list[str], k: int) -> list[str]:
    """From "0.5+j0.2", under a header that says whether it is an impedance or a load."""
    if k >= len(row):
        return row
    found, header = _COMPLEX.fullmatch(row[k]), row[k].lower()
    unit = "".join(_UNIT.findall(header))
    if re.search(r"va|load|^\s*[sp]\b", header):
        names = (f"P {unit.replace('va', 'w')}", f"Q {unit.replace('va', 'var')}")
    else:
        names = (f"R {unit}", f"X {unit}")
    parts = (found[1], (found[2] or "") + (found[3] or found[4])) if found else ("", "")
    return _split(row, k, parts, names)
