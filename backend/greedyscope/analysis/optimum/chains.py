"""An island with each run of lines between two junctions taken as one chain.

One number, the flow t that enters a chain, gives the flow on all its lines, and a basis opens
at most one of them. So a feeder of hundreds of lines has a few dozen unknowns.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from greedyscope.greedy.arrays import Floats, signs
from greedyscope.greedy.basis import Basis
from greedyscope.greedy.ground import arcs_around
from greedyscope.network.problem import Problem


class Chain(NamedTuple):
    tail: int
    head: int
    arcs: list[int]
    taken: float
    """What the nodes inside it take, so t − taken reaches the head."""
    resistance: float
    centre: float
    least: float
    """It costs least + resistance·(t − centre)²."""
    low: float
    high: float
    """It is within capacity for low ≤ t ≤ high."""
    cuts: Floats
    """Each t that leaves a line idle, which may then be opened."""
    cut_lines: list[int]

    def cost(self, t: float) -> float:
        return self.least + self.resistance * (t - self.centre) ** 2


def root_of(problem: Problem) -> int:
    return int(np.argmax(problem.values))


def chains_of(problem: Problem) -> list[Chain]:
    """The largest source counts as a junction, so that even a plain ring has one."""
    around = arcs_around(len(problem.names), problem.tails, range(len(problem.lines)))
    junction = [len(arcs) != 2 for arcs in around]
    junction[root_of(problem)] = True
    limits, walked, chains = np.array(problem.limits()), set[int](), []
    for first, tail in enumerate(problem.tails):
        if not junction[tail] or first ^ 1 in walked:
            continue
        arcs = [first]
        while not junction[node := problem.tails[arcs[-1] ^ 1]]:
            arcs.append(next(arc for arc in around[node] if arc != arcs[-1] ^ 1))
        walked.add(arcs[-1])
        chains.append(_chain(problem, arcs, limits))
    return chains


def _chain(problem: Problem, arcs: list[int], limits: Floats) -> Chain:
    lines = [arc >> 1 for arc in arcs]
    taken = np.cumsum([0.0, *(-problem.values[problem.tails[arc]] for arc in arcs[1:])])
    costs = np.array([problem.costs[line] for line in lines])
    resistance = float(costs.sum())
    centre = float(costs @ taken) / resistance if resistance else 0.0
    low, high = float((taken - limits[lines]).max()), float((taken + limits[lines]).min())
    # Lines with no load between them are one choice. The one that the file has open is kept.
    cuts: dict[float, int] = {}
    for t, line in zip(taken.tolist(), lines, strict=True):
        row = problem.lines[line]
        if low <= t <= high and not row.fixed and (row.open or t not in cuts):
            cuts[t] = line
    return Chain(
        tail=problem.tails[arcs[0]],
        head=problem.tails[arcs[-1] ^ 1],
        arcs=arcs,
        taken=float(taken[-1]),
        resistance=resistance,
        centre=centre,
        least=float(costs @ (taken - centre) ** 2),
        low=low,
        high=high,
        cuts=np.array(list(cuts)),
        cut_lines=list(cuts.values()),
    )


def loops_of(basis: Basis, chains: list[Chain]) -> tuple[Floats, Floats]:
    """The basis's t, and a matrix whose columns are its loops. Every flow is t + loops·z."""
    firsts = np.array([chain.arcs[0] for chain in chains])
    columns = []
    for line in basis.open_lines():
        arcs, column = np.array(basis.round(line)), np.zeros(len(basis.problem.lines))
        column[arcs >> 1] = signs(arcs)
        columns.append(column[firsts >> 1] * signs(firsts))
    return basis.flows.along(firsts), np.column_stack(columns)


def all_but(problem: Problem, opened: Iterable[int]) -> list[int]:
    return sorted(set(range(len(problem.lines))).difference(opened))
