"""Net-Concad: rooted trees are super sources, connected groups of the rest are super sinks."""

from collections import deque
from dataclasses import dataclass

import numpy as np

from greedyscope.greedy.arrays import Flags, Ints
from greedyscope.greedy.forest import Forest

_ROOTED = -1


@dataclass(eq=False)
class _Search:
    found: list[int]
    todo: deque[int]


class NetConcad:
    """The condensed graph of the current stage. Super sinks are brought up to date on demand."""

    def __init__(self, forest: Forest) -> None:
        self._forest = forest
        self.rooted: Flags = np.zeros(len(forest.values), dtype=bool)
        self.stage = -1
        self.super_sources = 0
        self._sink: Ints = np.full(len(forest.values), _ROOTED)
        self._labels = 0
        self._newly_rooted: list[int] = []

    def next_stage(self, parts: list[list[int]], super_sources: int) -> None:
        self.stage += 1
        self.super_sources = super_sources
        self._newly_rooted.clear()
        for part in parts:
            self._label(part)

    def root(self, node: int) -> None:
        self.rooted[node] = True
        self._newly_rooted.append(node)

    def super_sinks(self) -> Ints:
        """For each unrooted node of the stage, a label that its super sink shares."""
        for node in self._newly_rooted:
            self._remove(node)
        self._newly_rooted.clear()
        return self._sink

    def pendant(self, tails: Ints, heads: Ints) -> Flags:
        """Which admissible arcs end in a super sink that touches exactly one super source."""
        pendant = ~self.rooted[heads]
        if self.super_sources > 1:
            sinks, sources = self.super_sinks()[heads[pendant]], self._forest.tree[tails[pendant]]
            one_source = np.empty(self._labels, dtype=np.intp)
            one_source[sinks] = sources
            contested = np.zeros(self._labels, dtype=bool)
            contested[sinks[one_source[sinks] != sources]] = True
            pendant[pendant] = ~contested[sinks]
        return pendant

    def _remove(self, node: int) -> None:
        """Take a node out of its super sink, which may fall apart.

        One search starts at each neighbour, and they take turns. Searches that meet become one; a
        search that runs out has found a piece. The last piece keeps its label and is never walked.
        """
        self._sink[node] = _ROOTED
        owner = {start: _Search([start], deque([start])) for start in self._neighbours(node)}
        turns = deque(owner.values())
        while len(turns) > 1:
            search = turns.popleft()
            if not search.todo:
                self._label(search.found)
                continue
            for onward in self._neighbours(search.todo.popleft()):
                if (other := owner.get(onward)) is None:
                    owner[onward] = search
                    search.found.append(onward)
                    search.todo.append(onward)
                elif other is not search:
                    turns.remove(other)
                    owner.update(dict.fromkeys(other.found, search))
                    search.found += other.found
                    search.todo += other.todo
            turns.append(search)

    def _neighbours(self, node: int) -> list[int]:
        ground = self._forest.ground
        heads = (ground.tails[arc ^ 1] for arc in ground.around[node])
        return [head for head in heads if self._sink[head] != _ROOTED]

    def _label(self, nodes: list[int]) -> None:
        self._sink[nodes] = self._labels
        self._labels += 1
