"""pandapower's JSON and workbooks, parsed as data: its own loader imports what a file names."""

import re
from collections.abc import Sequence
from typing import Any

from greedyscope.errors import InputError
from greedyscope.readers.grid import Grid
from greedyscope.readers.json_text import is_json_object
from greedyscope.readers.pandapower import workbook
from greedyscope.readers.pandapower.branches import Branches
from greedyscope.readers.pandapower.buses import Buses
from greedyscope.readers.pandapower.frames import Net
from greedyscope.readers.pandapower.injections import add_injections
from greedyscope.readers.reading import Reading
from greedyscope.readers.upload import File
from greedyscope.words import listing

_SIGNATURE = re.compile(r'"_class"\s*+:\s*+"(pandapowerNet|DataFrame)"')
_NOT_READ = (
    *("dcline", "line_dc", "load_dc", "source_dc"),
    *("svc", "ssc", "tcsc", "vsc", "b2b_vsc", "bi_vsc", "vsc_stacked", "vsc_bipolar"),
)


def recognises(file: File) -> bool:
    if workbook.is_export(file):
        return True
    return is_json_object(file.text()) and bool(_SIGNATURE.search(file.text()))


def read(files: Sequence[File], reading: Reading) -> dict[str, Any]:
    (file,) = files
    net, grid = Net(file), Grid()
    if any("p_kw" in row.cells for table in ("load", "sgen") for row in net.rows(table)):
        raise InputError(
            f"{file.path} is from pandapower 1, which had other units and signs. "
            "Open it in a newer pandapower and save it again."
        )
    buses = Buses(net, grid, reading)
    add_injections(net, buses, grid, reading)
    Branches(net, buses, grid).add_all()
    _note_what_is_not_read(net, reading)
    generators = [row.reference("bus") for row in net.rows("gen") if row.in_service]
    grid.ensure_source(reading, generators, "No external grid is in service")
    name = net.setting("name")
    return grid.document(name if name and isinstance(name, str) else file.stem, reading)


def _note_what_is_not_read(net: Net, reading: Reading) -> None:
    if unread := [row.name for table in _NOT_READ for row in net.rows(table) if row.in_service]:
        reading.notes.append(
            f"DC and power-electronic elements, and their power, are not read: {listing(unread)}."
        )
    tabled = [
        row.name
        for table in ("trafo", "trafo3w", "shunt")
        for row in net.rows(table)
        if row.flag("tap_dependency_table") or row.flag("step_dependency_table")
    ]
    if tabled:
        reading.notes.append(
            f"Read from the nameplate, not from the table of steps: {listing(tabled)}."
        )
