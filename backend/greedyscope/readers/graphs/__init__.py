"""Bare graphs: GraphML, GML, node-link JSON and edge lists, read as two tables."""

from collections.abc import Sequence
from typing import Any

from greedyscope.readers.graphs import edgelist, gml, graphml, nodelink
from greedyscope.readers.graphs.graph import name_of, tables
from greedyscope.readers.reading import Reading
from greedyscope.readers.tables.interpreter import interpret
from greedyscope.readers.upload import File

_FORMATS = (
    (graphml.recognises, graphml.parse),
    (nodelink.recognises, nodelink.parse),
    (gml.recognises, gml.parse),
    (edgelist.recognises, edgelist.parse),
)


def recognises(file: File) -> bool:
    text = file.text()
    return any(fits(text) for fits, _ in _FORMATS)


def read(files: Sequence[File], reading: Reading) -> dict[str, Any]:
    (file,) = files
    text = file.text()
    parse = next(parse for fits, parse in _FORMATS if fits(text))
    graph = parse(text, file.path, reading.notes)
    data = interpret(tables(graph, file.path), reading)
    about = {
        key: str(name_of(value))
        for key in ("name", "description", "credit")
        if isinstance(value := graph.about.get(key), str) and value
    }
    if graph.about.get("unit") == "kW":
        data["unit"] = "kW"
    return {"name": file.stem, **data, **about}
