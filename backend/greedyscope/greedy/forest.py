"""A partial solution, and the appendix's rule for the flow that closing a line sets off."""

import heapq
import math
from array import array
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from greedyscope.greedy.ancestry import Ancestry
from greedyscope.greedy.arrays import Floats, Ints, Path
from greedyscope.greedy.flows import Flows, Shipment
from greedyscope.greedy.ground import Ground
from greedyscope.network.problem import TOLERANCE


class Closure(NamedTuple):
    """A line was closed."""

    arc: int
    shipments: list[Shipment]
    marginal: float


class Forest:
    """Trees of closed lines. A *holder* is a node with supply left, or with demand unmet.

    Joining two trees exhausts one of them unless their signs agree, so the holders of one tree
    always share a sign. A tree with a single holder hangs from it in `ancestry`.
    """

    def __init__(self, ground: Ground, flows: Flows) -> None:
        nodes = len(ground.values)
        self.ground, self.flows = ground, flows
        self.values = list(ground.values)
        self.ancestry = Ancestry(nodes, no_arc=len(ground.tails))
        self.around: list[list[int]] = [[] for _ in range(nodes)]
        """The closed arcs that leave each node."""
        self.tree: Ints = np.arange(nodes)
        """Each node's tree. What follows is indexed by tree."""
        self.members = [[node] for node in range(nodes)]
        self.balance: Floats = np.array(self.values, dtype=float)
        self.spread = np.zeros(nodes, dtype=bool)
        """Has more than one holder."""
        self._holders = [{node} if value else set() for node, value in enumerate(self.values)]
        self._sides: dict[int, dict[tuple[int, float], tuple[float, bool]]] = {}

    def shipments(self, arc: int) -> list[Shipment]:
        """What closing an arc would send: δ, toward the tree that is short."""
        return [shipment for _, _, shipment in self._deliveries(arc)]

    def downhill(self, line: int) -> int:
        """A line's arc from a tree in surplus, if just one end is in such a tree."""
        tail, head = self.balance[self.tree[self.ground.tails[2 * line : 2 * line + 2]]]
        return 2 * line + bool(tail <= 0 < head)

    def close(self, arc: int) -> Closure:
        tail, head = self.ground.tails[arc], self.ground.tails[arc ^ 1]
        shipments = []
        for giver, taker, shipment in list(self._deliveries(arc)):
            self._add(giver, -shipment.amount)
            self._add(taker, shipment.amount)
            shipments.append(shipment)
        self._join(tail, head, arc)
        return Closure(arc, shipments, self.flows.close(arc >> 1, shipments))

    def side(self, entry: int, amount: float) -> tuple[float, bool]:
        """One tree's part of Δ if `amount` passes through `entry`, and whether it overloads."""
        known = self._sides.setdefault(int(self.tree[entry]), {})
        if (entry, amount) not in known:
            shares = self._shares(entry, amount)
            change = self.flows.change([Shipment(share, path) for _, share, path in shares])
            known[entry, amount] = change.marginal, bool(self.flows.overloads(change).size)
        return known[entry, amount]

    def _deliveries(self, arc: int) -> Iterator[tuple[int, int, Shipment]]:
        """Pair the givers with the takers, each in order of nearness."""
        tails, epsilon = self.ground.tails, self.flows.epsilon
        if self.balance[self.tree[tails[arc]]] < 0:
            arc ^= 1
        surplus = float(self.balance[self.tree[tails[arc]]])
        deficit = -float(self.balance[self.tree[tails[arc ^ 1]]])
        amount = min(surplus, deficit)
        if amount <= 0:
            return
        givers, left = self._shares(tails[arc], amount), 0.0
        for taker, need, onward in self._shares(tails[arc ^ 1], amount):
            while need > epsilon:
                if left <= epsilon:
                    if (share := next(givers, None)) is None:
                        return
                    giver, left, inward = share
                part = min(left, need)
                yield giver, taker, Shipment(part, inward + array("q", [arc]) + onward)
                left, need = left - part, need - part

    def _shares(self, entry: int, amount: float) -> Iterator[tuple[int, float, Path]]:
        """Who gives or takes how much of `amount`, and by which arcs it travels."""
        holders = self._holders[self.tree[entry]]
        for holder in holders if len(holders) == 1 else self._nearest_first(entry):
            value = self.values[holder]
            ends = (holder, entry) if value > 0 else (entry, holder)
            yield holder, min(abs(value), amount), self.ancestry.path(*ends)
            amount -= abs(value)
            if amount <= self.flows.epsilon:
                return

    def _nearest_first(self, entry: int) -> Iterator[int]:
        """The tree's holders by the sum of C from `entry`; of equally near ones, the earlier."""
        tails, costs = self.ground.tails, self.ground.problem.costs
        heap = [(0.0, entry, -1)]
        tied: list[int] = []
        horizon = math.inf
        while heap:
            distance, node, came_by = heapq.heappop(heap)
            if distance > horizon:
                yield from sorted(tied)
                tied, horizon = [], math.inf
            if self.values[node]:
                tied.append(node)
                horizon = min(horizon, distance * (1 + TOLERANCE))
            for arc in self.around[node]:
                if arc != came_by ^ 1:
                    heapq.heappush(heap, (distance + costs[arc >> 1], tails[arc ^ 1], arc))
        yield from sorted(tied)

    def _add(self, node: int, amount: float) -> None:
        self.values[node] += amount
        if abs(self.values[node]) <= self.flows.epsilon:
            self.values[node] = 0.0
            self._holders[self.tree[node]].discard(node)

    def _join(self, tail: int, head: int, arc: int) -> None:
        self.around[tail].append(arc)
        self.around[head].append(arc ^ 1)
        kept, merged = int(self.tree[tail]), int(self.tree[head])
        if len(self.members[kept]) < len(self.members[merged]):
            kept, merged, tail, head, arc = merged, kept, head, tail, arc ^ 1
        moved, self.members[merged] = self.members[merged], []
        hang = self.ancestry.hang_leaf if len(moved) == 1 else self.ancestry.hang
        hang(head, tail, arc)
        self.tree[moved if len(moved) > 1 else head] = kept
        self.members[kept] += moved
        self._sides.pop(kept, None)
        self._sides.pop(merged, None)

        holders = self._holders[kept]
        holders |= self._holders[merged]
        self.spread[kept] = len(holders) > 1
        if len(holders) > 1:
            self.balance[kept] += self.balance[merged]
            return
        self.balance[kept] = 0.0
        for holder in holders:
            self.balance[kept] = self.values[holder]
            self.ancestry.make_top(holder)
