"""From tables to network-document data. Graphs come this way too, as two tables."""

from collections.abc import Sequence
from typing import Any

from greedyscope.errors import InputError
from greedyscope.readers.reading import Reading
from greedyscope.readers.tables import bases
from greedyscope.readers.tables.blocks import Block
from greedyscope.readers.tables.costs import Footing, fill_costs, fill_ratings
from greedyscope.readers.tables.frames import Frame, amount
from greedyscope.readers.tables.lines import line_tables
from greedyscope.readers.tables.nodes import Nodes
from greedyscope.readers.tables.roles import CURRENT
from greedyscope.readers.tables.sources import settle_sources
from greedyscope.readers.tables.survey import survey
from greedyscope.words import named, number

_POWERS = ("demand", "supply", "injection")


def interpret(blocks: Sequence[Block], reading: Reading) -> dict[str, Any]:
    frames = survey(blocks, reading)
    nodes = Nodes(frames, reading)
    tables = line_tables(frames, nodes, reading)
    lines = [line for table in tables for line in table.lines]
    if not lines:
        raise InputError(
            f"{blocks[0].place}: no lines were found. Add a table with a row for each line under "
            '"from" and "to", or say which table holds the lines.'
        )
    titles = [title for frame in frames for title in frame.titles]
    base_kw = bases.base_kw(frames, titles, reading)
    nodes.fill(frames, {line[end] for line in lines for end in ("from", "to")}, base_kw)
    if nodes.declared and (unlisted := [n for n in nodes.by_id if n not in nodes.declared]):
        reading.notes.append(f"On a line but in no table of nodes: {named('node', unlisted)}.")

    physical = any(frame.having("resistance") for frame in frames)
    footing = Footing(
        _voltages(frames, nodes, titles, reading), base_kw, _load_unit(frames, base_kw)
    )
    loaded = any(frame.having("demand", "injection") for frame in frames)
    settle_sources(nodes, lines, physical or footing.load_unit == "kw", reading)
    if not loaded:
        _load_evenly(nodes, reading)
    in_kw = fill_costs(tables, footing, reading)
    for table in tables:
        fill_ratings(table, footing, reading)
    unit = "kW" if (in_kw and loaded) or _is_download_in_kw(frames) else None
    _forget_idle_answers(frames, reading)
    return {"unit": unit, "nodes": list(nodes.by_id.values()), "lines": lines}


def _is_download_in_kw(frames: list[Frame]) -> bool:
    """There "demand_kw" beside "cost" says that C is on the footing of kW already."""
    headers = {(f.names[k].lower(), f.unit(k)) for f in frames for k in f.roles}
    return {("demand_kw", "kw"), ("capacity_kw", "kw"), ("cost", "none")} <= headers


def _forget_idle_answers(frames: list[Frame], reading: Reading) -> None:
    """One answer can take away the question of an earlier one, as "Not used" does a unit."""
    asked = {question.key for question in reading.questions}
    tables = [key.removeprefix("table.") for key in asked if key.startswith("table.")]
    widths = {frame.key: len(frame.names) for frame in frames}

    def is_idle(key: str) -> bool:
        topic, _, rest = key.partition(".")
        table, _, column = rest.partition(".")
        if key in asked or table not in (*tables, *widths):
            return key not in asked and key in ("kv", "base-mva", "cost", "demand", "source-type")
        if topic in ("column", "unit"):
            return table not in widths or column in map(str, range(1, widths[table] + 1))
        return topic in ("decimal", "ties", "loads")

    if idle := list(filter(is_idle, reading.answers)):
        reading.answers = {k: answer for k, answer in reading.answers.items() if k not in idle}
        reading.notes.append(f"Without effect as the columns stand: {named('setting', idle)}.")


def _units(frames: list[Frame], *roles: str) -> set[str]:
    return {frame.unit(k) for frame in frames for k in frame.having(*roles)}


def _load_unit(frames: list[Frame], base_kw: float | None) -> str:
    units = _units(frames, *_POWERS)
    if "pu" in units and not base_kw:
        if len(units) > 1:
            raise InputError('Only some of the powers are per unit. Set the base, "base-mva".')
        return "pu"
    return "kw" if units - {"none"} else "none"


def _voltages(
    frames: list[Frame], nodes: Nodes, titles: list[str], reading: Reading
) -> dict[str, float]:
    if not (_units(frames, "resistance") or _units(frames, "capacity") & set(CURRENT)):
        return {}
    given = {name: node["kv"] for name, node in nodes.by_id.items() if "kv" in node}
    kv = bases.voltages(given, list(nodes.by_id), titles, reading)
    for name, value in kv.items():
        nodes.by_id[name]["kv"] = value
    return kv


def _load_evenly(nodes: Nodes, reading: Reading) -> None:
    demand = amount(reading, "demand", "Demand at every node but the sources", 1.0, guessed=True)
    for node in nodes.by_id.values():
        if not (node["slack"] or node.get("supply")):
            node["demand"] = demand
    reading.notes.append(
        f"No column gives the loads, so every node but the sources draws {number(demand or 0)}."
    )
