"""Branch and bound over the meshed relaxation.

Some chain of every loop is open. So take a loop, and open each of its chains in turn, with those
before it kept closed. All the ways to cut the opened chains share one matrix, and are bounded
together, as the rows of an array.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from greedyscope.analysis.optimum.chains import all_but, chains_of, loops_of
from greedyscope.analysis.optimum.islands import Island
from greedyscope.greedy.arrays import Flags, Floats
from greedyscope.greedy.basis import Basis
from greedyscope.network.problem import TOLERANCE

_MOST_ROWS = 2000


class _Branch(NamedTuple):
    bound: float
    loops: Floats
    """The loops that remain, as columns of 0 and ±1."""
    rows: Floats
    """A flow for each way to cut the opened chains."""
    opened: tuple[int, ...]
    may_open: Flags


class Branching:
    """Iterate to search. It pauses after each branch, and ends with the island settled."""

    def __init__(self, island: Island) -> None:
        self.island = island
        self.chains = chains = chains_of(island.problem)
        self._root = np.sqrt([chain.resistance for chain in chains])
        self._centre = np.array([chain.centre for chain in chains])
        self._least = sum(chain.least for chain in chains)
        self._low = np.array([chain.low for chain in chains])
        self._high = np.array([chain.high for chain in chains])
        self._choices = np.array([len(chain.cuts) for chain in chains])

    def __iter__(self) -> Iterator[None]:
        island = self.island
        t, loops = loops_of(Basis.of(island.problem, island.closed), self.chains)
        stack = [_Branch(island.bound, loops, t[np.newaxis], (), self._choices > 0)]
        while stack:
            branch = stack.pop()
            if branch.bound >= self._cutoff():
                continue
            if branch.loops.shape[1]:
                stack += sorted(self._children(branch), key=lambda child: -child.bound)
            else:
                self._offer(branch)
            yield
        island.settle()

    def _cutoff(self) -> float:
        return self.island.cost * (1 - TOLERANCE)

    def _children(self, branch: _Branch) -> Iterator[_Branch]:
        loops, may_open = branch.loops, branch.may_open.copy()
        column = int(np.argmin((self._choices * may_open) @ np.abs(loops)))
        loop, others = loops[:, column], np.delete(loops, column, axis=1)
        for c in np.flatnonzero(may_open & (loop != 0)).tolist():
            may_open[c] = False
            along = loop * loop[c]
            left = others - np.outer(along, others[c])
            shifts = self.chains[c].cuts - branch.rows[:, c, np.newaxis]
            rows = branch.rows[:, np.newaxis] + shifts[:, :, np.newaxis] * along
            rows = rows.reshape(-1, len(along))
            bounds = self._bounds(left, rows)
            kept = np.flatnonzero(bounds < self._cutoff())
            kept = kept[np.argsort(bounds[kept])]
            for start in range(0, len(kept), _MOST_ROWS):
                some = kept[start : start + _MOST_ROWS]
                yield _Branch(
                    bounds[some[0]], left, rows[some], (*branch.opened, c), may_open.copy()
                )

    def _bounds(self, loops: Floats, rows: Floats) -> Floats:
        """Least squares by QR. A loop that costs nothing only widens Q, so the bound stays true."""
        residual = (rows - self._centre) * self._root
        if loops.shape[1]:
            q = np.linalg.qr(loops * self._root[:, np.newaxis]).Q
            residual -= residual @ q @ q.T
        bounds: Floats = self._least + np.einsum("ij,ij->i", residual, residual)
        if self.island.problem.has_capacities:
            settled = ~loops.any(axis=1)
            bounds[(((rows < self._low) | (rows > self._high)) & settled).any(axis=1)] = np.inf
        return bounds

    def _offer(self, leaf: _Branch) -> None:
        for row in leaf.rows:
            chains = ((self.chains[c], row[c]) for c in leaf.opened)
            opened = (chain.cut_lines[np.abs(chain.cuts - t).argmin()] for chain, t in chains)
            if self.island.offer(all_but(self.island.problem, opened)):
                return
