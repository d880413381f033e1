"""What the cells themselves show, for a table whose headers say nothing."""

from collections.abc import Iterable, Sequence

from networkx.utils import UnionFind

from greedyscope.readers.tables import cells
from greedyscope.readers.tables.headers import Meaning

Columns = Sequence[Sequence[str]]

_MATPOWER_BRANCH = {2: "resistance", 3: "reactance", 5: "capacity", 8: "tap", 10: "closed"}
_MATPOWER_BUS = {1: "type", 2: "demand", 3: "reactive", 9: "kv"}


def ids(column: Sequence[str]) -> list[str]:
    return [cells.id_key(cells.text(cell)) for cell in column]


def numbers_in(column: Sequence[str]) -> list[float]:
    return [value for cell in column if (value := cells.rough(cell)) is not None]


def has_fractions(keys: Iterable[str]) -> bool:
    return any(not key.isdigit() and cells.is_number(key) for key in keys)


def graph_merit(tails: list[str], heads: list[str]) -> int:
    """2 for one connected network, 1 for a few feeders, 0 for what is no list of lines."""
    pairs = [(a, b) for a, b in zip(tails, heads, strict=True) if a and b]
    nodes = {end for pair in pairs for end in pair}
    if not pairs or has_fractions(nodes) or 20 * sum(a == b for a, b in pairs) > len(pairs):
        return 0
    if len(pairs) > 7 and len(set(heads)) <= 3 and len(set(tails)) == len(tails):
        return 0  # buses and their types
    parts: UnionFind[str] = UnionFind()
    for pair in pairs:
        parts.union(*pair)
    pieces = len({parts[node] for node in nodes})
    shared = len(set(tails) & set(heads)) / len(nodes)
    if pieces == 1 and (shared >= 0.2 or len(set(tails)) < len(tails) or len(pairs) == 1):
        return 2
    return int(shared >= 0.3)


def is_matrix(columns: Columns) -> bool:
    """Whether the last columns are a symmetric square of numbers with an empty diagonal."""
    size = len(columns[0]) if columns else 0
    if size < 3 or len(columns) - size not in (0, 1):
        return False
    square = [[cells.rough(cell) or 0 for cell in column] for column in columns[-size:]]
    symmetric = all(square[i][j] == square[j][i] for i in range(size) for j in range(i))
    return symmetric and all(map(any, square)) and not any(square[i][i] for i in range(size))


def _numeric_after(columns: Columns, start: int) -> list[int]:
    return [k for k in range(start + 1, len(columns)) if numbers_in(columns[k])]


def _guesses(roles: dict[int, str]) -> dict[int, Meaning]:
    return {k: Meaning(role, sure=False) for k, role in roles.items()}


def _is_state(column: Sequence[str]) -> bool:
    values = numbers_in(column)
    return set(values) <= {0, 1} and 2 * sum(values) >= len(values)


def is_counter(columns: Columns, k: int, known: set[str]) -> bool:
    """Whether a column only numbers the rows, and the next one names their nodes."""
    if len(_numeric_after(columns, k)) < 3:
        return False
    own, following = ids(columns[k]), ids(columns[k + 1])
    counts = own == [str(n) for n in range(1, len(own) + 1)]
    return counts and len(own) == len(known & set(following)) > 2


def line_columns(columns: Columns, ends: tuple[int, int]) -> dict[int, Meaning]:
    """The orders in which feeders are printed: [id] from to, then R X P Q or P Q R X."""
    rest = _numeric_after(columns, ends[1])
    if ends == (0, 1) and len(rest) == len(columns) - 2 >= 9:
        return _guesses(_MATPOWER_BRANCH)
    roles = {}
    if ends[0] and any(before := columns[ends[0] - 1]) and len(set(before)) == len(before):
        roles[ends[0] - 1] = "line"
    states = [k for k in rest[1:] if _is_state(columns[k])]
    if states:
        roles[states[-1]] = "closed"
        rest = [k for k in rest if k not in states]
    order = ["resistance", "reactance"] if len(rest) > 1 else ["cost"]
    if len(rest) >= 4:
        first, third = (numbers_in(columns[k]) for k in (rest[0], rest[2]))
        loads_first = sum(first) > 10 * len(first) and sum(third) < 5 * len(third)
        order = ["demand", "reactive", *order] if loads_first else [*order, "demand", "reactive"]
    return _guesses(roles | dict(zip(rest, order, strict=False)))


def node_columns(columns: Columns, key: int) -> dict[int, Meaning]:
    rest = _numeric_after(columns, key)
    if key == 0 and len(rest) == len(columns) - 1 >= 12:
        return _guesses(_MATPOWER_BUS)
    typed = len(rest) > 2 and set(numbers_in(columns[rest[0]])) <= {0, 1, 2, 3}
    if typed and len(rest) > 4 and all(0.9 <= v <= 1.1 for v in numbers_in(columns[rest[1]])):
        # The textbook order: code, voltage, angle, and then the powers.
        powers = ("demand", "reactive", "supply", "reactive-supply")
        return _guesses({rest[0]: "type"} | dict(zip(rest[3:], powers, strict=False)))
    return _guesses(dict(zip(rest, ["type"] * typed + ["demand", "reactive"], strict=False)))
