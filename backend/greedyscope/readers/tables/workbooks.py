"""The sheets of an XLSX, XLS or ODS file. Only stored values are read; nothing is computed."""

import io
import re
import zipfile

from greedyscope.errors import InputError
from greedyscope.readers import bounds
from greedyscope.readers.tables.cells import exact
from greedyscope.readers.tables.grids import Grid
from greedyscope.readers.upload import File

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]+)(\d+)["'][^<>]*(?<!/)>""")


def is_workbook(file: File) -> bool:
    if file.data.startswith(_ZIP):
        return (
            b"xl/workbook" in file.data
            or b"opendocument.spreadsheet" in file.data[:200]
            or (file.path.lower().endswith((".xlsx", ".ods")))
        )
    return file.data.startswith(_COMPOUND_FILE)


def sheets(file: File) -> list[Grid]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    try:
        if file.data.startswith(_ZIP):
            _check_archive(file)
        grids = []
        with CalamineWorkbook.from_filelike(io.BytesIO(file.data)) as book:
            for about in book.sheets_metadata:
                if about.typ != SheetTypeEnum.WorkSheet:
                    continue
                sheet = book.get_sheet_by_name(about.name)
                last_row, last_column = sheet.end or (0, 0)
                _check_extent(file, last_row + 1, last_column + 1)
                rows = [
                    [value if isinstance(value, str) else exact(value) for value in row]
                    for row in sheet.to_python(skip_empty_area=False)
                ]
                grids.append(Grid(f"{file.path}, sheet {about.name}", about.name, rows))
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in calamine is no Exception.
        raise InputError(
            f"{file.path} cannot be opened as a workbook ({str(error)[:100]}). "
            "Save it again without a password, or as CSV."
        ) from None
    return grids


def _check_archive(file: File) -> None:
    """Calamine lays a sheet out in full, and ends the process if memory runs out."""
    with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
        for entry in archive.infolist():
            content = archive.read(entry)
            if b"<!ENTITY" in content:
                raise InputError(
                    f"{file.path} declares XML entities, which are refused. "
                    "Save it again from a spreadsheet program."
                )
            if cells := _FILLED_CELL.findall(content):
                letters = max((column.upper() for column, _ in cells), key=lambda c: (len(c), c))
                columns = sum((c - 64) * 26**k for k, c in enumerate(reversed(letters[:9])))
                _check_extent(file, max(int(row) for _, row in cells), columns)


def _check_extent(file: File, rows: int, columns: int) -> None:
    place = f"{file.path}, with a sheet of {rows:,} rows by {columns:,} columns,"
    bounds.check_bulk(place, rows * columns, "cells", each=10)
