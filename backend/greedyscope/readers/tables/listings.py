"""Tables kept as matrices in a program: `linedata = [ … ]` in MATLAB, Python or Julia.

Only matrices of plain numbers are taken. No statement is followed.
"""

import re

from greedyscope.readers import bounds
from greedyscope.readers.tables.grids import Grid, header_words
from greedyscope.readers.upload import File

_OPENING = re.compile(
    r"^(?:[ \t]*+[%#](?P<above>.*+)\n)?[ \t]*+(?P<name>[A-Za-z][\w.]{0,60}+)[ \t]*+=[ \t]*+"
    r"(?:(?:np|numpy)\.array\([ \t]*+)?\[",
    re.MULTILINE,
)
_PIECE = re.compile(
    r"(?P<numbers>(?:[-+]?+(?:\d++\.?+\d*+|\.\d++)(?:[eE][-+]?\d++)?+"
    r"(?:[ \t,]++|(?=[;\n%#)\]])))++)"
    r"|[%#](?P<comment>.*+)|\.\.\..*+\n|[ \t,]++|(?P<mark>[;\n()\[\]])"
)
_OF_A_NETWORK = re.compile(r"(?i)bus|node|load|line|branch|edge|tie|^br$|^[bl]data")
_VOLTAGE = re.compile(
    r"(?im)^[ \t]*+(?:\w+\.)?(?:kv_?b(?:ase)?|base_?kv|[vu]_?b(?:ase)?)[ \t]*+=[ \t]*+"
    r"(\d{1,2}(?:\.\d{1,6})?)[ \t]*+(?:[;%#]|$)"
)
_MARKUP = re.compile(r"^.*[=:]\s*+[(\[]?|^[%#\s]*+[(\[]?|[,|]")
_MOST_MATRICES = 1000


def matrices(file: File, alone: bool = True) -> list[Grid]:
    """Those named as parts of a network; failing that, any in a file that came `alone`."""
    text, found, done = file.text(), {}, 0
    for _ in range(_MOST_MATRICES):
        if not (opening := _OPENING.search(text, done)):
            break
        bounds.check_bulk(file.path, 0 if done else len(text), "characters", each=100)
        rows, comment, done = _rows(text, opening.end(), file.path)
        if len(rows) > 1 and len(rows[0]) > 1 and len({len(row) for row in rows}) == 1:
            width, above = len(rows[0]), opening["above"] or ""
            lines = (_MARKUP.sub(" ", line[:1000]).strip() for line in (comment, above))
            header = [words for line in lines if len(words := header_words(line, width)) == width][
                :1
            ]
            found[opening["name"]] = header + rows
    names = [name for name in found if _OF_A_NETWORK.search(name)]
    if not names and (alone or _OF_A_NETWORK.search(file.stem)):
        names = list(found)
    if names and (voltage := _VOLTAGE.search(text)):
        found[names[0]].insert(0, [f"{voltage[1]} kV"])
    return [Grid(f"{file.path}, matrix {name}", name, found[name]) for name in names]


def _rows(text: str, at: int, place: str) -> tuple[list[list[str]], str, int]:
    """The rows, the comment over them, and where the matrix ends. No rows if it is not plain."""
    rows: list[list[str]] = [[]]
    comment, depth, most = "", 1, bounds.allowance(each=1)
    while depth and (piece := _PIECE.match(text, at)):
        at = piece.end()
        if numbers := piece["numbers"]:
            rows[-1] += numbers.replace(",", " ").split()
        elif mark := piece["mark"]:
            depth += (mark in "([") - (mark in ")]")
            rows += [[]] if rows[-1] else []
            if len(rows) > most:
                bounds.check_bulk(place, len(rows), "rows", each=1)
        elif piece["comment"] and not rows[0]:
            comment = piece["comment"]
    return [] if depth else [row for row in rows if row], comment, at
