"""Sampler: FORWARD's priority queue. The paper cites the weight; this reading of it is ours."""

from collections.abc import Iterator

import numpy as np

from greedyscope.greedy.arrays import Flags, Floats
from greedyscope.greedy.frontier import Frontier
from greedyscope.greedy.protocols import Key
from greedyscope.greedy.ranking import marginal_key


def weight(arcs: Frontier) -> Floats:
    """w = balance of i's tree / (C_ij·need_j² + h_i), and infinite for a zero denominator."""
    need = np.maximum(-arcs.head_balance, 0.0)
    denominator = arcs.costs * need * need + arcs.h
    infinite: Floats = np.full(len(arcs), np.inf)
    with np.errstate(over="ignore"):
        return np.divide(arcs.balance, denominator, out=infinite, where=denominator > 0)


class Sampler:
    def keys(self, admissible: Frontier, candidates: Flags) -> Iterator[Key]:
        idle = admissible.idle
        yield Key(idle, "is not idle")
        if admissible.forest.flows.limited:
            yield Key(admissible.overloads, "overloads nothing")
        yield Key(~admissible.pendant, "feeds a super sink that no other source touches")
        yield Key(np.where(idle, 0.0, -weight(admissible)), "has the largest weight", symbol="−w")
        if np.count_nonzero(idle):
            key = marginal_key(admissible)
            yield key._replace(values=np.where(idle, key.values, 0.0))
