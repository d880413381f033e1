"""A first reading of a table: what it is, and what its columns hold, by header or by content."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from networkx.utils import UnionFind

from greedyscope.readers.tables import cells
from greedyscope.readers.tables.headers import (
    Meaning,
    meaning,
    meanings,
    names_lines,
    near_meaning,
    roles_named,
    unit_named,
)
from greedyscope.readers.tables.roles import LINE_KINDS, PER_LENGTH, ROLES, rival

Columns = Sequence[Sequence[str]]

_FLAGS = ("closed", "open", "fixed", "switch", "slack", "in-service")
_MATPOWER_BRANCH = {2: "resistance", 3: "reactance", 5: "capacity", 8: "tap", 10: "closed"}
_MATPOWER_BUS = {1: "type", 2: "demand", 3: "reactive", 9: "kv"}


def ids(column: Sequence[str]) -> list[str]:
    return [cells.id_key(cells.text(cell)) for cell in column]


def line_ends(names: Sequence[str], columns: Columns) -> tuple[int, int] | None:
    """The two columns that hold the ends of lines, if the table has them."""
    if names_lines(names):
        roles = _by_header(names, columns, of_lines=True)
        ends = {found.role: k for k, found in roles.items()}
        return (ends["from"], ends["to"]) if {"from", "to"} <= set(ends) else None
    named = roles_named(names, of_lines=False)
    if named.count("node") == 1 and "resistance" not in roles_named(names, of_lines=True):
        return None
    used = [k for k, column in enumerate(columns) if any(column)][:4]
    pairs = [
        pair
        for pair in pairwise(used)
        if all(k >= len(named) or named[k] in ("", "node", "slack") for k in pair)
    ]
    merits = {pair: _graph_merit(ids(columns[pair[0]]), ids(columns[pair[1]])) for pair in pairs}
    return max((pair for pair in pairs if merits[pair]), key=merits.__getitem__, default=None)


def _graph_merit(tails: list[str], heads: list[str]) -> int:
    """2 for one connected network, 1 for a few feeders, 0 for what is no list of lines."""
    pairs = [(a, b) for a, b in zip(tails, heads, strict=True) if a and b]
    nodes = {end for pair in pairs for end in pair}
    fractions = any(cells.is_number(node) and not node.isdigit() for node in nodes)
    if not pairs or fractions or 20 * sum(a == b for a, b in pairs) > len(pairs):
        return 0
    parts: UnionFind[str] = UnionFind()
    for pair in pairs:
        parts.union(*pair)
    pieces = len({parts[node] for node in nodes})
    shared = len(set(tails) & set(heads)) / len(nodes)
    if pieces == 1 and (shared >= 0.2 or len(set(tails)) < len(tails) or len(pairs) == 1):
        return 2
    return int(shared >= 0.3)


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
                roles |= _line_columns(columns, ends)
        return _with_polarity(roles, columns)
    roles = {k: found for k, found in roles.items() if found.role != "node"}
    if (key := node_column(names, columns, known)) is not None:
        if not any(names):
            roles = _node_columns(columns, key)
        roles[key] = Meaning("node", sure=bool(meaning(names[key], of_lines=False)))
    return {k: _signed(found, names[k], columns[k], kind) for k, found in roles.items()}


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
        filled = not all(map(cells.is_missing, columns[k]))
        return (
            filled,
            m.sure,
            names[k].lower() == "cost",
            whole,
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
    return chosen


def _suits(found: Meaning, column: Sequence[str]) -> bool:
    """A header that only suggests a role needs cells that bear it out."""
    given = [cell for cell in column if not cells.is_missing(cell)]
    if found.role in _FLAGS and (not found.sure or found.role in ("switch", "slack")):
        fitting = sum(cells.flag(c) is not None or cells.says_open(c) is not None for c in given)
    elif not found.sure and (ROLES[found.role].units or found.role == "cost"):
        fitting = sum(map(cells.is_number, given))
    else:
        return True
    return 2 * fitting >= len(given)


def _with_polarity(roles: dict[int, Meaning], columns: Columns) -> dict[int, Meaning]:
    """Under "status", the state that most lines have is closed."""
    for k, found in roles.items():
        if found.role == "closed" and not found.sure:
            flags = [cells.flag(cell) for cell in columns[k]]
            role = "open" if flags.count(False) > flags.count(True) else "closed"
            roles[k] = Meaning(role, sure=False not in flags)
        elif found.role == "switch" and any(cells.says_open(cell) for cell in columns[k]):
            roles[k] = Meaning("closed")
    return roles


def _signed(found: Meaning, name: str, column: Sequence[str], kind: str) -> Meaning:
    if kind != "nodes" and found.role in ("demand", "reactive"):
        return replace(found, role="supply" if found.role == "demand" else "reactive-supply")
    values = _values(column)
    negative = sum(value < 0 for value in values) > sum(value > 0 for value in values)
    if found.role == "demand" and negative and name.lower() != "demand":
        return Meaning("injection", found.unit, sure=False)
    return found


def _values(column: Sequence[str]) -> list[float]:
    return [value for cell in column if (value := cells.rough(cell)) is not None]


def _numeric_after(columns: Columns, start: int) -> list[int]:
    return [k for k in range(start + 1, len(columns)) if _values(columns[k])]


def _guesses(roles: dict[int, str]) -> dict[int, Meaning]:
    return {k: Meaning(role, sure=False) for k, role in roles.items()}


def _line_columns(columns: Columns, ends: tuple[int, int]) -> dict[int, Meaning]:
    """The orders in which feeders are printed: [id] from to, then R X P Q or P Q R X."""
    rest = _numeric_after(columns, ends[1])
    if ends == (0, 1) and len(rest) == len(columns) - 2 >= 9:
        return _guesses(_MATPOWER_BRANCH)
    roles = {}
    if ends[0] and any(before := columns[ends[0] - 1]) and len(set(before)) == len(before):
        roles[ends[0] - 1] = "line"
    if len(rest) > 1 and set(_values(columns[rest[-1]])) in ({0, 1}, {1}):
        roles[rest.pop()] = "closed"
    order = ["resistance", "reactance"] if len(rest) > 1 else ["cost"]
    if len(rest) >= 4:
        first, third = (_values(columns[k]) for k in (rest[0], rest[2]))
        loads_first = sum(first) > 10 * len(first) and sum(third) < 5 * len(third)
        order = ["demand", "reactive", *order] if loads_first else [*order, "demand", "reactive"]
    return _guesses(roles | dict(zip(rest, order, strict=False)))


def _node_columns(columns: Columns, key: int) -> dict[int, Meaning]:
    rest = _numeric_after(columns, key)
    if key == 0 and len(rest) == len(columns) - 1 >= 12:
        return _guesses(_MATPOWER_BUS)
    typed = len(rest) > 2 and set(_values(columns[rest[0]])) <= {0, 1, 2, 3}
    return _guesses(dict(zip(rest, ["type"] * typed + ["demand", "reactive"], strict=False)))


def unit(role: str, name: str, column: Sequence[str], others: dict[str, str | None]) -> str:
    """For a column that states none. `others` has the units so far of the network's roles."""
    values = [abs(value) for value in _values(column)]
    largest, power = max(values, default=0), others.get("demand")
    if role in ("resistance", "reactance"):
        per_length = name.strip().endswith("1") and "length" in others
        length = f"ohm/{others.get('length') or 'km'}"
        return others.get("resistance") or (length if per_length else "ohm")
    if role == "length":
        per = others.get("resistance") or ""
        return per.removeprefix("ohm/") if per in PER_LENGTH else "m" if largest > 50 else "km"
    if role == "kv":
        return "v" if largest > 800 or 0 < min(values, default=0) in (380, 415, 480) else "kv"
    if "kvar" in ROLES[role].units:
        return {"mw": "mvar", "mva": "mvar", "w": "var", "pu": "pu"}.get(power or "", "kvar")
    if role == "capacity" and re.match(r"i_?max|.*(amp|current|max_?i)", name.lower()):
        return "a"
    if "resistance" not in others:
        return power if power in ROLES[role].units else "none"
    if role == "capacity":
        return "mva" if 0 < largest < 50 or name.lower().startswith("rate") else "kva"
    if power in ROLES[role].units:
        return power
    return "w" if largest >= 50_000 else "mw" if 0 < largest < 5 else "kw"


def stated_unit(name: str, role: str) -> str | None:
    """The unit in a header, whichever role the user gives its column."""
    found = [m.unit for of_lines in (True, False) if (m := meaning(name, of_lines))]
    last = re.split(r"[\s_(\[]+", name.strip())[1:][-1:]
    units = [*found, *map(unit_named, last)]
    return next((unit for unit in units if unit in ROLES[role].units), None)
