"""Tables as people keep them: CSV, TSV, aligned text, and XLSX, XLS and ODS workbooks.

A file becomes grids of cells, and a grid blocks that each hold one table. The survey settles
each table's kind and columns with the user, and the interpreter builds the network from them.
"""

import re
from collections.abc import Sequence
from typing import Any

from greedyscope.errors import InputError
from greedyscope.readers import bounds
from greedyscope.readers.reading import Reading
from greedyscope.readers.tables.blocks import Block, blocks
from greedyscope.readers.tables.grids import Grid, looks_tabular, text_grid
from greedyscope.readers.tables.interpreter import interpret
from greedyscope.readers.tables.listings import matrices
from greedyscope.readers.tables.reshaping import reshaped
from greedyscope.readers.tables.workbooks import is_workbook, sheets
from greedyscope.readers.upload import File
from greedyscope.words import listing


def recognises(file: File, alone: bool = True) -> bool:
    return is_workbook(file) or bool(matrices(file, alone)) or looks_tabular(file)


def read(files: Sequence[File], reading: Reading) -> dict[str, Any]:
    # In the order of their names, so that keys do not depend on how the files were picked.
    used = [file for file in files if recognises(file, alone=len(files) == 1)]
    used.sort(key=lambda file: file.path.lower())
    if others := sorted({file.path for file in files} - {file.path for file in used}):
        reading.notes.append(f"Not a table, and left out: {listing(others)}.")
    found: list[Block] = []
    for file in used:
        found += [block for grid in _grids(file, reading) for block in blocks(reshaped(grid))]
        bounds.check_bulk("The upload", sum(len(block.rows) for block in found), "rows", each=3)
    if not found:
        raise InputError(
            f"{listing([file.path for file in files])}: no table was found. "
            'Give each line a row, under the headers "from", "to" and "cost".'
        )
    data = interpret(found, reading)
    # Of "ieee33_bus" and "ieee33_line", "ieee33".
    words = [re.split(r"[_ -]", file.stem) for file in used]
    shared = [word for word in words[0] if all(word in other for other in words)]
    name = (
        "_".join(shared)
        if len(used) > 1 and any(map(str.isalpha, "".join(shared)))
        else used[0].stem
    )
    return {"name": name, **data}


def _grids(file: File, reading: Reading) -> list[Grid]:
    if is_workbook(file):
        return sheets(file)
    if found := matrices(file):
        reading.notes.append(
            f"{file.path} is a program, of which only the numbers in "
            f"{listing([grid.name for grid in found])} are read. No statement is followed."
        )
    return found or [text_grid(file)]
