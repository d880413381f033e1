"""Algorithm 1: the Conditioned Sequential Greedy Algorithm."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from greedyscope.greedy.forest import Closure
from greedyscope.greedy.frontier import Frontier
from greedyscope.greedy.protocols import Greedoid, Oracle, Selector, Verdicts
from greedyscope.greedy.ranking import best, criteria


class Offer(NamedTuple):
    """The first beat of an iteration. Nothing has been closed yet, so the state can be examined."""

    admissible: Frontier
    verdicts: Verdicts
    row: int | None = None
    """The candidate about to be closed; None at a dead end."""
    wins: str = ""


def conditioned_greedy(
    greedoid: Greedoid, oracle: Oracle, selector: Selector
) -> Iterator[Offer | Closure]:
    """Grow S from S₀ (line 1) to a basis. The numbers are those of the paper's lines."""
    while not greedoid.is_basis():  # 2
        admissible = greedoid.admissible()  # 3: S ∪ {e} ∈ I ...
        verdicts = oracle.judge(admissible)  # 3: ... and F′(S ∪ {e}) = 1
        candidates = verdicts.accepted
        if not np.count_nonzero(candidates):
            yield Offer(admissible, verdicts)
            return
        row, wins = best(criteria(selector, admissible, candidates), candidates)  # 4
        yield Offer(admissible, verdicts, row, wins)
        yield greedoid.add(int(admissible.arcs[row]))  # 5
