"""From a selector's criteria to a choice, with the one tie rule that every selector shares."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from greedyscope.greedy.arrays import Flags, Ints
from greedyscope.greedy.frontier import Frontier
from greedyscope.greedy.protocols import Key, Selector
from greedyscope.network.problem import TOLERANCE


def criteria(selector: Selector, admissible: Frontier, candidates: Flags) -> Iterator[Key]:
    yield from selector.keys(admissible, candidates)
    yield Key(admissible.amount < 0, "is tied, and does not move flow against itself")
    yield Key(admissible.arcs.astype(float), "is tied, and comes earlier in the list of lines")


def best(keys: Iterable[Key], candidates: Flags) -> tuple[int, str]:
    """The winning row, and why it won."""
    rows, wins = candidates.nonzero()[0], "is the only candidate"
    for key in keys if len(rows) > 1 else ():
        rows, wins = _lowest(key, rows), key.wins
        if len(rows) == 1:
            break
    return int(rows[0]), wins


def deciding(keys: Iterable[Key], candidates: Flags, loser: int) -> Key:
    """The criterion on which `best` drops a row."""
    (rows,) = candidates.nonzero()
    for key in keys:
        if loser not in (rows := _lowest(key, rows)):
            break
    return key


def ranked(keys: Iterable[Key], candidates: Flags) -> list[int]:
    """Every candidate's row, starting with the one that `best` picks."""
    groups: list[list[int]] = [np.flatnonzero(candidates).tolist()]
    for key in keys:
        values = key.values.tolist()
        tied, groups = groups, []
        for rows in tied:
            horizon = None
            for row in sorted(rows, key=values.__getitem__):
                if horizon is None or values[row] > horizon:
                    groups.append([])
                    horizon = _tied_up_to(values[row], key)
                groups[-1].append(row)
    return [row for rows in groups for row in rows]


def _lowest(key: Key, rows: Ints) -> Ints:
    values = key.values[rows]
    lowest: Ints = rows[values <= _tied_up_to(values[values.argmin()], key)]
    return lowest


def _tied_up_to(value: float, key: Key) -> float:
    value = float(value)
    return value + TOLERANCE * abs(value) + key.slack if math.isfinite(value) else value


def marginal_key(admissible: Frontier) -> Key:
    # Terms as large as f can cancel in Δ, and leave their rounding error behind.
    slack = 1e-13 * admissible.forest.flows.cost
    return Key(admissible.marginal, "has the smallest marginal cost", slack, "Δ")
