"""What is tried on one island, and how the time is shared among the methods."""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from greedyscope.analysis.optimum.branching import Branching
from greedyscope.analysis.optimum.chains import Chains
from greedyscope.analysis.optimum.islands import Island
from greedyscope.analysis.optimum.restarts import restarts
from greedyscope.analysis.optimum.tightening import tighten
from greedyscope.greedy.basis import Basis
from greedyscope.greedy.local_search import descend

# In loops: a proof is likely; it is possible; SCIP may still tell whether any basis is feasible.
_LIKELY, _POSSIBLE, _SOLVABLE = 60, 150, 1000
# Most feeders are proved within these, and so take the same course on any machine.
_FIRST_BRANCHES = 500
# Under tight capacities a proof by branching comes soon or very late.
_FIRST_IF_TIGHT = 120


@dataclass
class _Method:
    stage: str
    steps: Iterator[None]
    share: float
    seconds: float = 0.0


def strategy(island: Island, deadline: float) -> Iterator[str]:
    """Names its stage after every short step, and ends with a proof."""
    if island.proved:
        return
    likely = island.loops <= _LIKELY
    methods = [
        _Method("Restarting the local search", restarts(island), 1 if likely else 8),
        _Method("Raising the lower bound", tighten(island), 0.3 if likely else 2),
    ]
    if island.loops <= _POSSIBLE:
        yield from ("Improving the greedy tree" for _ in _improve(island))
        first = _FIRST_IF_TIGHT if island.tight else _FIRST_BRANCHES
        branches = iter(Branching(island, Chains(island.problem)))
        yield from ("Branching" for _ in islice(branches, first * likely))
        methods.append(_Method("Branching", branches, 2 if likely else 1))
    if island.loops <= _SOLVABLE:
        share = 6 if island.problem.has_capacities else 1
        # It starts late, since a good basis makes its model smaller.
        methods.append(_Method("Solving with SCIP", _solve(island, deadline), share, share / 15))
    while not island.proved:
        method = min(methods, key=lambda method: method.seconds / method.share)
        began = time.monotonic()
        try:
            next(method.steps)
        except StopIteration:
            methods.remove(method)
        method.seconds += time.monotonic() - began
        yield method.stage


def _improve(island: Island) -> Iterator[None]:
    basis = Basis.of(island.problem, island.closed)
    for _ in descend(basis, locked=island.problem.fixed):
        island.offer(basis.lines())
        yield


def _solve(island: Island, deadline: float) -> Iterator[None]:
    def worthwhile() -> bool:
        return island.loops <= _POSSIBLE or island.cost == math.inf

    while worthwhile() and not island.proved:
        from greedyscope.analysis.optimum.program import Program

        program = Program(island, Chains(island.problem), deadline)
        for _ in program:
            yield
            if not worthwhile():
                return
        if not program.off_scale:
            return
