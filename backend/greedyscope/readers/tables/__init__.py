"""Tables as people keep them: CSV, TSV, aligned text, and XLSX, XLS and ODS workbooks.

A file becomes grids of cells, and a grid blocks that each hold one table. The survey settles
each table's kind and columns with the user, and the interpreter builds the network from them.
"""

import re
from collections.abc import Sequence
from typing import Any

from greedyscope.errors import InputError
from greedyscope.readers.reading import Reading
from greedyscope.readers.tables.blocks import blocks
from greedyscope.readers.tables.grids import looks_tabular, text_grid
from greedyscope.readers.tables.interpreter import interpret
from greedyscope.readers.tables.workbooks import is_workbook, sheets
from greedyscope.readers.upload import File
from greedyscope.words import listing


def recognises(file: File) -> bool:
    try:
        return is_workbook(file) or looks_tabular(file)
    except InputError:
        return False


def read(files: Sequence[File], reading: Reading) -> dict[str, Any]:
    # In the order of their names, so that keys do not depend on how the files were picked.
    used = sorted(filter(recognises, files), key=lambda file: file.path.lower())
    if others := [file.path for file in files if file not in used]:
        reading.notes.append(f"Not a table, and left out: {listing(others)}.")
    grids = [g for file in used for g in (sheets(file) if is_workbook(file) else [text_grid(file)])]
    found = [block for grid in grids for block in blocks(grid)]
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
