"""Pre-Processor: close the pendant lines, which every basis holds, down to the 2-core."""

from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

from greedyscope.greedy.ground import Peel, arcs_around
from greedyscope.network.problem import Problem


class Core(NamedTuple):
    peeled: list[Peel]
    lines: list[int]
    values: list[float]
    """By the problem's node, with the pendants' values folded in."""


def pre_process(problem: Problem, lines: Sequence[int] | None = None) -> Core:
    """Peel the whole problem, or only the given lines of it."""
    lines = range(len(problem.lines)) if lines is None else lines
    around = arcs_around(len(problem.names), problem.tails, lines)
    degree = [len(arcs) for arcs in around]
    values = list(problem.values)
    peeled: list[Peel] = []
    gone: set[int] = set()
    leaves = deque(node for node, lines_left in enumerate(degree) if lines_left == 1)
    while leaves:
        leaf = leaves.popleft()
        if not degree[leaf]:
            continue
        arc = next(arc for arc in around[leaf] if arc >> 1 not in gone)
        neighbour, value = problem.tails[arc ^ 1], values[leaf]
        folded = values[neighbour] + value
        values[leaf], values[neighbour] = 0.0, folded if abs(folded) > problem.epsilon else 0.0
        peeled.append(Peel(arc if value > 0 else arc ^ 1, abs(value), leaf, values[neighbour]))
        gone.add(arc >> 1)
        degree[leaf] = 0
        degree[neighbour] -= 1
        if degree[neighbour] == 1:
            leaves.append(neighbour)
    return Core(peeled, [line for line in lines if line not in gone], values)
