"""The rooted spanning forest greedoid (Definition 3, with Figure 3's several arcs into a node)."""

from collections import deque

import numpy as np

from greedyscope.greedy.ancestry import Ancestry
from greedyscope.greedy.arrays import Ints
from greedyscope.greedy.forest import Closure, Forest
from greedyscope.greedy.forward.net_concad import NetConcad
from greedyscope.greedy.frontier import Frontier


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
        self._offered = np.zeros(len(ground.tails), dtype=bool)
        self._missing = 0
        self._open_next_stage()

    def is_basis(self) -> bool:
        return not self._missing

    def admits(self, arc: int) -> bool:
        tail, head = self.forest.tree[self._tails[[arc, arc ^ 1]]]
        return bool(self._offered[arc] and tail != head)

    def admissible(self) -> Frontier:
        arcs = np.flatnonzero(self._offered)
        tree = self.forest.tree
        in_a_loop = tree[self._tails[arcs]] == tree[self._tails[arcs ^ 1]]
        self._offered[arcs[in_a_loop]] = False
        arcs = arcs[~in_a_loop]
        tails, heads = self._tails[arcs], self._tails[arcs ^ 1]
        return Frontier(arcs, tails, heads, self.forest, self.reach, self.concad)

    def add(self, arc: int) -> Closure:
        tails = self.forest.ground.tails
        tail, head = tails[arc], tails[arc ^ 1]
        if self.concad.rooted[head]:
            self.concad.super_sources -= 1
        else:
            self.reach.hang_leaf(head, tail, arc)
            self._root([head])
        closure = self.forest.close(arc)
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
            self._root(roots)

    def _root(self, nodes: list[int]) -> None:
        """Root these nodes, and whatever fixed lines tie to them."""
        ground = self.forest.ground
        for node in nodes:
            self.concad.root(node)
        queue = deque(nodes)
        while queue:
            node = queue.popleft()
            self._offered[ground.around[node]] = True
            for arc in self.forest.around[node]:
                if not self.concad.rooted[onward := ground.tails[arc ^ 1]]:
                    self.concad.root(onward)
                    self.reach.hang_leaf(onward, node, arc)
                    queue.append(onward)
