"""MATPOWER case files, versions 1 and 2. The file is parsed as data and never run."""

import re
from collections.abc import Sequence
from typing import Any

from greedyscope.readers.reading import Reading
from greedyscope.readers.upload import File

_STATEMENT = r"(?m)(?:^|;)[ \t]*+"
_STRUCT = re.compile(_STATEMENT + r"\w++\.(?:bus[ \t]*+=[ \t]*+\[|baseMVA[ \t]*+=)")
_BUS = re.compile(_STATEMENT + r"(?:\w++\.)?bus[ \t]*+=(?!=)")
_BASE = re.compile(_STATEMENT + r"baseMVA[ \t]*+=")
# A matrix of buses with columns of its author's own is read as a table.
_NARROW = re.compile(r"\bbus[ \t]*+=[ \t]*+\[(?:\s++|%.*+)*+(?:[-\d.]++[ \t,]*+){1,9}+[;\n%]")


def recognises(file: File) -> bool:
    text = file.text()
    if not ("bus" in text and _BUS.search(text) and (_STRUCT.search(text) or _BASE.search(text))):
        return False
    return "mpc." in text or not _NARROW.search(text)


def read(files: Sequence[File], reading: Reading) -> dict[str, Any]:
    # Imported here, so that the other formats do not wait for NumPy.
    from greedyscope.readers.matpower.case import read_case

    (file,) = files
    return read_case(file, reading)
