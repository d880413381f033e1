"""A first reading of a table: what it is, and what its columns hold, by header or by content."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from greedyscope.readers.tables import cells
from greedyscope.readers.tables.contents import (
    Columns,
    graph_merit,
    has_fractions,
    ids,
    is_counter,
    line_columns,
    node_columns,
    numbers_in,
)
from greedyscope.readers.tables.headers import (
    Meaning,
    meaning,
    meanings,
    names_lines,
    names_states,
    near_meaning,
    roles_named,
)
from greedyscope.readers.tables.roles import LINE_KINDS, PER_LENGTH, ROLES, rival

_FLAGS = ("closed", "open", "fixed", "switch", "slack", "in-service")


def line_ends(names: Sequence[str], columns: Columns) -> tuple[int, int] | None:
    """The two columns that hold the ends of lines, if the table has them."""
    if names_lines(names):
        roles = _by_header(names, columns, of_lines=True)
        ends = {found.role: k for k, found in roles.items()}
        return (ends["from"], ends["to"]) if {"from", "to"} <= set(ends) else None
    if names_states(names):
        return None
    named = roles_named(names, of_lines=False)
    if named.count("node") == 1 and "resistance" not in roles_named(names, of_lines=True):
        return None
    used = [k for k, column in enumerate(columns) if any(column)][:4]
    pairs = [
        pair
        for pair in pairwise(used)
        if all(k >= len(named) or named[k] in ("", "node", "slack") for k in pair)
    ]
    merits = {pair: graph_merit(ids(columns[pair[0]]), ids(columns[pair[1]])) for pair in pairs}
    return max((pair for pair in pairs if merits[pair]), key=merits.__getitem__, default=None)


def node_column(names: Sequence[str], columns: Columns, known: set[str]) -> int | None:
    """Of the columns that could name nodes, the one that names most of those on the lines."""
    found = [meaning(name, of_lines=False) for name in names]
    first = next((k for k, column in enumerate(columns) if any(column)), 0)
    merits = {
        k: (len(set(ids(columns[k])) & known), bool(m and m.sure))
        for k, m in enumerate(found)
        if (m.role == "node" if m else k == first)
    }
    named = [k for k in merits if merits[k][1] and merits[k][0] and names[k].lower() != "id"]
    best = max(named or merits, key=merits.__getitem__, default=None)
    return best if best is not None and (found[best] or merits[best][0]) else None


def node_kind(title: str) -> str:
    words = title.lower()
    if re.search(r"ext.?grid|slack|substation|(?<![a-z])sources?(?![a-z:])", words):
        return "sources"
    return (
        "generators"
        if re.search(r"(?<![a-z])(s?gen(s|erat\w+)?|dgs?)(?![a-z])", words)
        else "nodes"
    )


def column_roles(
    names: Sequence[str], columns: Columns, kind: str, known: set[str]
) -> dict[int, Meaning]:
    of_lines = kind in LINE_KINDS
    roles = _by_header(names, columns, of_lines)
    if of_lines:
        if not names_lines(names) and (ends := line_ends(names, columns)):
            roles = {k: m for k, m in roles.items() if m.role not in ("from", "to", "node")}
            roles |= {ends[0]: Meaning("from", sure=False), ends[1]: Meaning("to", sure=False)}
            if all(m.role in ("from", "to", "line") for m in roles.values()):
                roles |= line_columns(columns, ends)
        return _with_polarity(roles, columns)
    roles = {k: found for k, found in roles.items() if found.role != "node"}
    if (key := node_column(names, columns, known)) is not None:
        if not any(names):
            key += is_counter(columns, key, known)
            roles = node_columns(columns, key)
        roles[key] = Meaning("node", sure=bool(meaning(names[key], of_lines=False)))
    return {k: _refined(found, names[k], columns[k], kind) for k, found in roles.items()}


def _by_header(names: Sequence[str], columns: Columns, of_lines: bool) -> dict[int, Meaning]:
    found = {
        k: m
        for k, plain in enumerate(meanings(names, of_lines))
        if (m := plain or near_meaning(names[k], of_lines)) and _suits(m, columns[k])
    }
    for k, m in found.items():
        if m.role == "reactance" and not m.unit and found.get(k + 1, m).role == "y":
            found[k] = Meaning("x")
    if of_lines and not any(m.role == "node" for m in found.values()):
        # Without a node beside them, these describe the line.
        found = {k: m for k, m in found.items() if m.role not in ("type", "slack", "x", "y")}

    def merit(k: int) -> tuple[bool, ...]:
        m = found[k]
        whole = m.unit not in PER_LENGTH
        filled = any(map(cells.is_number if ROLES[m.role].units else bool, columns[k]))
        return (
            filled,
            m.sure,
            names[k].lower() == "cost",
            whole,
            m.role != "demand" or m.unit not in ("kva", "mva"),
            m.role == "resistance",
            bool(m.unit),
            m.unit != "pu",
        )

    chosen: dict[int, Meaning] = {}
    for k in sorted(found, key=merit, reverse=True):
        m = found[k]
        rivals = [other for other in chosen.values() if rival(other.role) == rival(m.role)]
        # Phases add up, and so do kinds of generation; a load given twice over does not.
        adds = all(
            other.unit == m.unit and (m.role == "supply" or not (m.sure or other.sure))
            for other in rivals
        )
        if not rivals or (ROLES[m.role].repeats and (adds or m.role in _FLAGS)):
            chosen[k] = replace(m, sure=True) if m.role in ("line", "from", "to") else m
    if not any(m.role == "demand" and m.unit in ("kva", "mva") for m in chosen.values()):
        return {k: m for k, m in chosen.items() if m.role != "power-factor"}
    return chosen


def _suits(found: Meaning, column: Sequence[str]) -> bool:
    """A header that only suggests a role needs cells that bear it out."""
    given = [cell for cell in column if not cells.is_missing(cell)]
    if found.role in _FLAGS and (not found.sure or found.role in ("switch", "slack")):
        fitting = sum(cells.flag(c) is not None or cells.says_open(c) is not None for c in given)
    elif not found.sure and (ROLES[found.role].units or found.role == "cost"):
        fitting = sum(map(cells.is_number, given))
    elif not found.sure and found.role in ("from", "to"):
        return not has_fractions(ids(given))
    else:
        return True
    return 2 * fitting >= len(given)


def _with_polarity(roles: dict[int, Meaning], columns: Columns) -> dict[int, Meaning]:
    """Under "status", the state that most lines have is closed."""
    for k, found in roles.items():
        if found.role == "closed" and not found.sure:
            flags = [cells.flag(cell) for cell in columns[k]]
            role = "open" if flags.count(False) > flags.count(True) else "closed"
            roles[k] = Meaning(role, sure=flags.count(True) >= 2 * flags.count(False))
        elif found.role == "switch" and any(cells.says_open(c) is not None for c in columns[k]):
            roles[k] = Meaning("closed")
        elif (
            found.role == "demand"
            and not numbers_in(columns[k])
            and any(map(cells.flag, columns[k]))
        ):
            roles[k] = Meaning("closed", sure=False)  # "Active" can mean either.
    return roles


def _refined(found: Meaning, name: str, column: Sequence[str], kind: str) -> Meaning:
    if kind != "nodes" and found.role in ("demand", "reactive"):
        return replace(found, role="supply" if found.role == "demand" else "reactive-supply")
    if found.role == "in-service" and False not in map(cells.flag, column):
        return replace(found, sure=True)
    values = numbers_in(column)
    negative = sum(value < 0 for value in values) > sum(value > 0 for value in values)
    if found.role == "demand" and negative and name.lower() != "demand":
        return Meaning("injection", found.unit, sure=False)
    return found
