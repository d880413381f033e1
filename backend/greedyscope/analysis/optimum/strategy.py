"""What is tried on one island, and in what order.

Turns are counted in steps and not in seconds, so a proof takes the same course on any machine.
"""

import time
from collections.abc import Iterable, Iterator
from itertools import count, islice

from greedyscope.analysis.optimum.branching import Branching
from greedyscope.analysis.optimum.islands import Island
from greedyscope.analysis.optimum.restarts import restarts
from greedyscope.analysis.optimum.tightening import tighten
from greedyscope.greedy.basis import Basis
from greedyscope.greedy.local_search import descend
from greedyscope.greedy.solver import OutOfTimeError, Solver

SOLVING = "Solving for a configuration within capacity"
# Beyond this, a branch takes too long for a proof to be in reach.
_MOST_LOOPS = 150
_SECONDS_TO_MODEL_A_LINE = 5e-4


def strategy(island: Island, deadline: float) -> Iterator[str | None]:
    """Names its stage after every step, gives None between turns, and ends with a proof."""
    if island.proved:
        return
    branches: Iterator[None] = iter(())
    if island.loops <= _MOST_LOOPS:
        yield from _stage("Improving the greedy tree", _improve(island))
        branches = iter(Branching(island))
    shakes, bounds = restarts(island), tighten(island)
    for turn in count(1):
        steps = 400 if island.loops <= 60 else 12_000 // island.loops
        yield from _stage("Branching", islice(branches, steps))
        if island.proved:
            return
        yield None
        yield from _stage("Restarting the local search", islice(shakes, 100))
        yield from _stage("Raising the lower bound", islice(bounds, 2))
        # SCIP cannot be paused, so it is asked ever more rarely, for ever longer.
        if island.cost == float("inf") and turn > 1 and turn.bit_count() == 1:
            yield SOLVING
            _solve(island, min(turn / 2, deadline - time.monotonic()))


def _stage(name: str, steps: Iterable[None]) -> Iterator[str]:
    return (name for _ in steps)


def _improve(island: Island) -> Iterator[None]:
    basis = Basis.of(island.problem, island.closed)
    for _ in descend(basis, locked=island.problem.fixed):
        island.offer(basis.lines())
        yield


def _solve(island: Island, seconds: float) -> None:
    """Branching has little to prune with until some basis is feasible. SCIP's linear bounds do."""
    if seconds < len(island.lines) * _SECONDS_TO_MODEL_A_LINE:
        return
    try:
        basis = Solver(island.problem, seconds).find(island.problem.fixed)
    except OutOfTimeError:
        return
    if basis is None:
        island.bound = island.cost
    else:
        island.offer(basis.lines())
