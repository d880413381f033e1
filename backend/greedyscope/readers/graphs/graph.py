"""A graph with attributes, as each format gives it, and its two tables."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from greedyscope.errors import InputError
from greedyscope.readers import bounds
from greedyscope.readers.tables.blocks import Block, Row
from greedyscope.readers.tables.cells import Exact, exact, is_number

Attributes = dict[str, object]

_MOST_ATTRIBUTES = 200
_DEEPEST = 4
_POSITIONS = ("pos", "position", "coords", "coordinates", "xy")


@dataclass
class Graph:
    about: Attributes = field(default_factory=dict)
    nodes: list[tuple[object, Attributes]] = field(default_factory=list)
    edges: list[tuple[object, object, Attributes]] = field(default_factory=list)
    """An edge's own id is among its attributes, as "id"."""


def name_of(value: object) -> Exact:
    """An id as text. networkx writes a tuple as a list."""
    if isinstance(value, list):
        return Exact(" ".join(map(str, value)))
    return Exact("") if value is None else _cell(value)


def _cell(value: object) -> Exact:
    # JSON can spell half a surrogate pair, which no reply could then encode.
    return Exact(exact(value).encode(errors="replace").decode())


def _flat(attributes: Mapping[str, object], prefix: str = "", depth: int = 0) -> dict[str, str]:
    """Nested attributes as "outer.inner", and a position as x and y. Other lists are dropped."""
    flat: dict[str, str] = {}
    for key, value in attributes.items():
        name = _cell(prefix + key)
        if key in _POSITIONS and isinstance(value, str):
            value = [part.strip() for part in value.strip("()[]!").split(",")]
        if isinstance(value, dict):
            flat |= _flat(value, f"{name}.", depth + 1) if depth < _DEEPEST else {}
        elif isinstance(value, list):
            if key in _POSITIONS and len(value) > 1 and all(is_number(str(v)) for v in value[:2]):
                flat |= {f"{key}.x": _cell(value[0]), f"{key}.y": _cell(value[1])}
        elif isinstance(value, str) and key != "id":
            flat[name] = str(_cell(value))
        elif value is not None:
            flat[name] = _cell(value)
    return flat


def _block(
    place: str, part: str, keys: list[str], items: list[tuple[list[str], Attributes]]
) -> Block:
    rows = [(ids, _flat(attributes)) for ids, attributes in items]
    names = list(dict.fromkeys(name for _, flat in rows for name in flat))
    if len(names) > _MOST_ATTRIBUTES:
        raise InputError(
            f"{place}: the {part} have more than {_MOST_ATTRIBUTES} different attributes. "
            "Keep those that describe the network."
        )
    bounds.check_bulk(place, len(rows) * len(names), "cells", each=20)
    body = [
        Row(number, [*ids, *(flat.get(name, "") for name in names)])
        for number, (ids, flat) in enumerate(rows, 1)
    ]
    return Block(place, part, [Row(0, [*keys, *names]), *body], header=0, graph_part=part)


def tables(graph: Graph, place: str) -> list[Block]:
    bounds.check_size(place, len(graph.nodes), len(graph.edges))
    for number, (name, _) in enumerate(graph.nodes, 1):
        if not name_of(name):
            raise InputError(f'{place}, node number {number} has no "id". Give it one.')
    nodes = _block(place, "nodes", ["node"], [([name_of(n)], rest) for n, rest in graph.nodes])
    edges: list[tuple[list[str], Attributes]] = [
        ([name_of(source), name_of(target)], rest) for source, target, rest in graph.edges
    ]
    return [nodes, _block(place, "lines", ["from", "to"], edges)]
