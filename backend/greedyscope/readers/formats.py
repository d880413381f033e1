"""Which format an upload is in, and which of its files hold the network."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import PurePosixPath
from typing import Any, Protocol

from greedyscope.errors import InputError
from greedyscope.readers.json_text import is_json_object, parse_json
from greedyscope.readers.reading import Reading
from greedyscope.readers.upload import File
from greedyscope.words import listing


class Reader(Protocol):
    """What each format's module offers."""

    def recognises(self, file: File) -> bool: ...

    def read(self, files: Sequence[File], reading: Reading) -> dict[str, Any]: ...


@dataclass(frozen=True)
class Format:
    key: str
    """The name of its module in this package."""
    name: str
    one_file: bool = True
    """Each file is a whole network. Otherwise the reader gets the upload and finds its way."""

    @property
    def reader(self) -> Reader:
        """Imported when first needed."""
        return import_module(f"{__package__}.{self.key}")


DOCUMENT = Format("document", "Network document")
# A file belongs to the first format that recognises it, so the loosest comes last.
FORMATS = [
    Format("pandapower", "pandapower"),
    DOCUMENT,
    Format("matpower", "MATPOWER"),
    Format("graphs", "Graph"),
    Format("opendss", "OpenDSS", one_file=False),
    Format("tables", "Tables", one_file=False),
]

_WHAT_IS_READ = (
    "Greedyscope reads its own JSON document, MATPOWER (.m), OpenDSS (.dss), pandapower JSON, "
    "tables (CSV, text, XLSX, XLS, ODS), GraphML, GML and node-link JSON."
)
_EXPORT = "Export its buses and lines as tables."
# How a file begins, what it then is, and the way from there to a format that is read.
_OTHERS = [
    (rb"\A\s*\Z", "empty", "Save or download it again."),
    (rb"\A%PDF", "a PDF", "Copy its tables into a spreadsheet."),
    (rb"\A(\x89PNG|\xff\xd8\xff|GIF8)", "a picture", "Give the data that it was drawn from."),
    (rb"\AMATLAB \d", "a binary MATLAB file", "Write it as a .m file, with savecase."),
    (rb"\A\x80[\x02-\x05]", "a Python pickle", "Write it as JSON, with pandapower.to_json."),
    (rb"\ASQLite format", "an SQLite database", _EXPORT),
    (
        rb"\A(Rar!|7z\xbc\xaf|BZh\d1AY|\xfd7zXZ|.{257}ustar\b)",
        "an archive other than a zip",
        "Unpack it first.",
    ),
    (rb"\APK.*word/", "a Word document", "Copy its tables into a spreadsheet."),
    (rb"\Aversion https://git-lfs", "a Git LFS pointer", "Fetch the file with git lfs pull."),
    (
        rb"(?i)\A\s*<(!doctype html|html)(?!.*<table)",
        "a web page",
        "Download the raw file instead.",
    ),
    (
        rb"(?i)\A\s*<.*(<table|:office:spreadsheet)",
        "a table written as HTML or XML",
        "Open it in a spreadsheet program, and save it as XLSX or CSV.",
    ),
    (rb"=\s*loadcase\(", "MATLAB code that loads a case", "Give the case, written by savecase."),
    (rb"<rdf:RDF", "CIM (RDF/XML)", _EXPORT),
    (
        rb"(?i)\A[^\n]*PSS.{1,3}E-?\d\d|END OF BUS DATA",
        "a PSS/E case",
        "Convert it with MATPOWER's psse2mpc.",
    ),
    (
        rb"BUS DATA FOLLOWS",
        "an IEEE Common Data Format case",
        "Convert it with MATPOWER's cdf2mpc.",
    ),
    (rb"(?m)^\$\$General;", "a PowerFactory DGS export", _EXPORT),
    (rb"(?m)^CYME(_VERSION| Version)", "a CYME export", _EXPORT),
    (rb"(?m)^\s*object \w+(:\w+)?\s*\{", "a GridLAB-D model", _EXPORT),
    (rb"\A\s*(strict )?(di)?graph\b[^\n\[]*\{", "a Graphviz drawing", "Write it as GraphML."),
    (rb'"type"\s*:\s*"FeatureCollection"', "GeoJSON", _EXPORT),
]


def choose(files: Sequence[File], reading: Reading) -> tuple[Format, Sequence[File]]:
    """The format to read and the files to give its reader. Where there is a choice, ask."""
    found: dict[str, list[File]] = {form.key: [] for form in FORMATS}
    for file in files:
        form = next((form for form in FORMATS if form.reader.recognises(file)), None)
        if form and not (form.key == "tables" and _looks_like(file)):
            found[form.key].append(file)
    present = [form for form in FORMATS if found[form.key]]
    if not present:
        raise _unknown(files)
    form = _which_format(present, found, reading)
    if form.one_file:
        return form, [_which_file(found[form.key], reading)]
    foreign = {file.path for other in present if other.one_file for file in found[other.key]}
    return form, [file for file in files if file.path not in foreign]


def _which_format(present: list[Format], found: dict[str, list[File]], reading: Reading) -> Format:
    if len(present) == 1:
        return present[0]
    master = reading.answers.get("master")
    likely = next((f for f in present if any(file.path == master for file in found[f.key])), None)
    # Tables beside another format are its coordinates, load shapes or results.
    guessed = not likely and sum(form.key != "tables" for form in present) > 1
    names = {form.key: form.name for form in present}
    key = reading.choose("format", "Format to read", names, (likely or present[0]).key, guessed)
    chosen = next(form for form in present if form.key == key)
    others = [file.path for form in present if form is not chosen for file in found[form.key]]
    if guessed or chosen.one_file:
        reading.notes.append(f"In another format, and not read: {listing(others)}.")
    return chosen


def _which_file(files: list[File], reading: Reading) -> File:
    by_path = {file.path: file for file in files}
    if len(files) == 1 and "master" not in reading.answers:
        return files[0]
    paths = {path: path for path in by_path}
    path = reading.choose("master", "Network to read", paths, files[0].path, guessed=True)
    if others := [other for other in by_path if other != path]:
        reading.notes.append(
            f"There are {len(files)} networks: {path} is read, not {listing(others)}."
        )
    return by_path[path]


def _looks_like(file: File) -> str | None:
    for pattern, kind, remedy in _OTHERS:
        if re.search(pattern, file.data[:4096], re.DOTALL):
            return f"{file.path} is {kind}. {remedy}"
    return None


def _unknown(files: Sequence[File]) -> InputError:
    if not files:
        return InputError(f"The upload holds no file. {_WHAT_IS_READ}")
    if len(files) > 1:
        hint = next(filter(None, map(_looks_like, files)), "")
        paths = listing([file.path for file in files])
        return InputError(
            " ".join(filter(None, [f"No network was found in {paths}.", hint, _WHAT_IS_READ]))
        )
    return InputError(f"{_looks_like(files[0]) or _described(files[0])} {_WHAT_IS_READ}")


def _described(file: File) -> str:
    text = file.text().lstrip()
    if is_json_object(text) or PurePosixPath(file.path).suffix.lower() == ".json":
        parse_json(file.text(), file.path)  # a slip in the syntax is the likelier cause
        return f'{file.path} is JSON, but not an object with the lists "nodes" and "lines".'
    if 0 < text.count("\0") < 4 and text.replace("\0", "").replace("\n", "").isprintable():
        row = file.text().partition("\0")[0].count("\n") + 1
        return f"{file.path}, row {row} holds a NUL character. Remove it, or save the file again."
    kind = "binary data" if "\0" in text else "XML" if text.startswith("<") else "text"
    return f"{file.path} is {kind} in which no network was found."
