"""Improve: the local search of Lemma 4, on a feasible basis."""

from collections.abc import Iterator

from greedyscope.greedy.basis import Basis, Exchange
from greedyscope.greedy.local_search import descend


def improve(basis: Basis) -> Iterator[Exchange]:
    """Exchange lines, within capacity, while the cost falls."""
    return descend(basis, locked=basis.problem.fixed)
