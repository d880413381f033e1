"""The rooted spanning forest greedoid (Definition 3, with Figure 3's several arcs into a node)."""

from collections import deque

import numpy as np

from greedyscope.greedy.ancestry import Ancestry
from greedyscope.greedy.arrays import Ints
from greedyscope.greedy.forest import Closure, Forest
from greedyscope.greedy.forward.net_concad import NetConcad
from greedyscope.greedy.frontier import Frontier
from greedyscope.greedy.one_source import OneSourceFrontier, PathSums


class RootedForestGreedoid:
    """Arc i → j is admissible if i's tree holds a root and j lies in another tree.

    Stages are completed one after another. The fixed lines are in the forest already.
    """

    def __init__(self, forest: Forest) -> None:
        ground = forest.ground
        self.forest = forest
        self.reach = Ancestry(len(ground.values), no_arc=len(ground.tails))
        """The arcs by which each node was first reached from a root."""
        self.concad = NetConcad(forest)
        self._tails: Ints = np.array(ground.tails, dtype=np.intp)
        self._heads: Ints = self._tails[np.arange(len(ground.tails)) ^ 1]
        self._offered = np.zeros(len(ground.tails), dtype=bool)
        self._arrival: Ints = np.zeros(len(ground.values), dtype=np.intp)
        self._sums: PathSums | None = None
        self._missing = 0
        self._open_next_stage()

    def is_basis(self) -> bool:
        return not self._missing

    def admits(self, arc: int) -> bool:
        tail, head = self.forest.tree[self._tails[[arc, arc ^ 1]]]
        return bool(self._offered[arc] and tail != head)

    def admissible(self) -> Frontier:
        (arcs,) = self._offered.nonzero()
        tails, heads = self._tails[arcs], self._heads[arcs]
        if self._sums:
            return OneSourceFrontier(
                arcs, tails, heads, self.forest, self.reach, self.concad, self._sums
            )
        # Where two rooted trees have become one, the arcs between them are still on offer.
        self._offered[arcs] = apart = self.forest.tree[tails] != self.forest.tree[heads]
        return Frontier(
            arcs[apart], tails[apart], heads[apart], self.forest, self.reach, self.concad
        )

    def add(self, arc: int) -> Closure:
        tails = self.forest.ground.tails
        tail, head = tails[arc], tails[arc ^ 1]
        if self.concad.rooted[head]:
            self.concad.super_sources -= 1
        else:
            self.reach.hang_leaf(head, tail, arc)
            self._root([head])
        closure = self.forest.close(arc)
        if self._sums:
            amount = closure.shipments[0].amount if closure.shipments else 0.0
            self._sums.grow(tail, head, self.forest.ground.problem.costs[arc >> 1], amount)
        self._missing -= 1
        self._open_next_stage()
        return closure

    def _open_next_stage(self) -> None:
        ground, tree = self.forest.ground, self.forest.tree
        while not self._missing and self.concad.stage + 1 < len(ground.stages):
            parts = ground.stages[self.concad.stage + 1].parts
            roots = [root for part in parts for root in ground.roots(part)]
            self._missing = sum(np.unique(tree[part]).size - 1 for part in parts)
            self.concad.next_stage(parts, super_sources=np.unique(tree[roots]).size)
            # The sums cannot follow a second source, or a fixed line's whole tree.
            size, self._sums = len(parts[0]), None
            if len(roots) == 1 and self._missing == size - 1:
                self._sums = PathSums(roots[0], size, self._arrival)
            self._offered[:] = False
            self._root(roots)

    def _root(self, nodes: list[int]) -> None:
        """Root these nodes, and whatever fixed lines tie to them."""
        ground = self.forest.ground
        for node in nodes:
            self.concad.root(node)
        queue = deque(nodes)
        while queue:
            node = queue.popleft()
            for arc in ground.around[node]:
                if self._sums and self.concad.rooted[ground.tails[arc ^ 1]]:
                    self._offered[arc ^ 1] = False
                else:
                    self._offered[arc] = True
            for arc in self.forest.around[node]:
                if not self.concad.rooted[onward := ground.tails[arc ^ 1]]:
                    self.concad.root(onward)
                    self.reach.hang_leaf(onward, node, arc)
                    queue.append(onward)
