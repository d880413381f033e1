"""Stress layout: distances on the page follow distances along the lines.

Each node is held at its distance from every pivot. In a small network all nodes are pivots. In a
large one a few stand in for the nodes around them, and near neighbours are held exactly, as in the
sparse stress model of Ortmann, Klimenta and Brandes.
"""

import numpy as np
from scipy.sparse import csr_array, diags_array, eye_array, triu
from scipy.sparse.csgraph import dijkstra

from greedyscope.network.layout.geometry import (
    GOLDEN_ANGLE,
    MOST_LINES,
    Graph,
    Indices,
    Points,
    Reals,
    adjacency,
    crossing_lines,
    graph_ends,
    spiral,
    sum_at,
)

_ALL_PIVOTS_UP_TO = 600
_PIVOTS = 48
_NEAR_PAIRS = 24
_MOST_TRIES = 4
# Pairs of nodes, over all tries: a larger network gets fewer.
_EFFORT = 600_000
_MOMENTUM = 0.8
_TINY = 1e-9
# The pairs that meet through a node of more lines than this are too many to hold.
_HUB = 12


def stress_layout(graph: Graph, polish: bool) -> Points:
    """A drawing of a connected graph: of a few starts, the one that crosses least."""
    stress = _Stress(graph)
    ends = graph_ends(graph)
    best, fewest = np.zeros(0, complex), np.inf
    tries = int(np.clip(_EFFORT / stress.size**2, 1, _MOST_TRIES)) if polish else 1
    for start in stress.starts(tries):
        points = stress.lowered(start, 30)
        crossings = (
            crossing_lines(points, ends).sum() if tries > 1 and len(ends) <= MOST_LINES else 0
        )
        if crossings < fewest:
            best, fewest = points, crossings
        if not fewest:
            break
    return stress.lowered(best, 50)


class _Stress:
    def __init__(self, graph: Graph) -> None:
        self.size = graph.shape[0]
        self.exact = self.size <= _ALL_PIVOTS_UP_TO
        if self.exact:
            self.pivots, self.far = np.arange(self.size), dijkstra(graph)
            self.u = self.v = np.zeros(0, np.intp)
            self.lengths = np.zeros(0)
            stands_for = np.ones_like(self.far)
        else:
            self.pivots, self.far = _spread_pivots(graph)
            self.u, self.v, self.lengths = _near_pairs(graph)
            stands_for = _stands_for(self.far)
        weights = np.divide(stands_for, self.far**2, np.zeros_like(self.far), where=self.far > 0)
        self.stiffness = weights.sum(0)
        for end in (self.u, self.v):
            self.stiffness += np.bincount(end, self.lengths**-2, self.size)
        self.weights = weights.astype(np.float32)
        self.reach = (weights * self.far).astype(np.float32)

    def starts(self, count: int) -> list[Points]:
        """Views of the classical scaling: along its first two axes, then from other sides."""
        step = len(self.pivots) // _PIVOTS + 1
        squares = self.far[::step] ** 2
        centred = squares - squares.mean(0) - squares.mean(1)[:, None] + squares.mean()
        _, axes = np.linalg.eigh(np.einsum("in,jn->ij", centred, centred))
        views = [np.array([1, 1j, 0, 0])]
        views += [np.exp(1j * GOLDEN_ANGLE * k * np.arange(4) ** 2) for k in range(1, count)]
        # Nodes that are alike start on one spot, and no force would tell them apart.
        jitter = 0.3 * spiral(np.arange(self.size)) / np.sqrt(self.size)
        leading = np.einsum("ik,in->kn", axes[:, :-5:-1], centred)
        leading *= np.where((leading * jitter.real).sum(1, keepdims=True) < 0, -1, 1)
        starts = []
        for view in views:
            points = (view[: len(leading), None] * leading).sum(0)
            drawn = np.abs(points - points[self.pivots[::step], None]).mean()
            starts.append(points * self.far[::step].mean() / (drawn + _TINY) + jitter)
        return starts

    def lowered(self, points: Points, rounds: int) -> Points:
        """Majorization, node by node but all at once, with momentum."""
        speed = np.zeros_like(points)
        for _ in range(rounds):
            speed = _MOMENTUM * speed + self._forces(points) / self.stiffness
            points = points + speed
        return points

    def _forces(self, points: Points) -> Points:
        x, y = points.real.astype(np.float32), points.imag.astype(np.float32)
        dx, dy = x - x[self.pivots, None], y - y[self.pivots, None]
        push = self.reach / np.sqrt(dx * dx + dy * dy + _TINY) - self.weights
        forces: Points = np.einsum("pn,pn->n", push, dx) + 1j * np.einsum("pn,pn->n", push, dy)
        if self.exact:
            return forces
        gap = points[self.u] - points[self.v]
        gap *= (self.lengths / (np.abs(gap) + _TINY) - 1) / self.lengths**2
        return forces + sum_at(self.size, self.u, gap) - sum_at(self.size, self.v, gap)


def _spread_pivots(graph: Graph) -> tuple[Indices, Reals]:
    """Each pivot is the node farthest from those before it. With their distances to all nodes."""
    pivots, rows = [], []
    nearest = np.full(graph.shape[0], np.inf)
    for _ in range(_PIVOTS):
        pivots.append(int(nearest.argmax()))
        rows.append(dijkstra(graph, indices=pivots[-1:])[0])
        nearest = np.minimum(nearest, rows[-1])
    return np.array(pivots), np.array(rows)


def _stands_for(far: Reals) -> Reals:
    """Seen from a node, a pivot counts for those of its own nodes that are nearer than halfway."""
    owner = far.argmin(0)
    return np.array(
        [np.searchsorted(np.sort(row[owner == p]), row / 2, "right") for p, row in enumerate(far)],
        float,
    )


def _spokes(graph: Graph) -> Graph:
    """A few pairs among each hub's neighbours, without which they would fall on one spot."""
    degrees, lines = np.diff(graph.indptr), graph.tocoo()
    own = np.flatnonzero(degrees[lines.row] > _HUB).repeat(6)
    hub = lines.row[own]
    scattered = (np.arange(len(own)) ** 2 * GOLDEN_ANGLE % 1 * degrees[hub]).astype(int)
    other = graph.indptr[hub] + scattered
    pairs = np.column_stack([lines.col[own], lines.col[other]]).astype(np.intp)
    lengths = lines.data[own] + lines.data[other]
    return adjacency(graph.shape[0], pairs[own != other], lengths[own != other])


def _near_pairs(graph: Graph) -> tuple[Indices, Indices, Reals]:
    """The pairs a few lines apart, with the mean length of the most direct ways between them."""
    size = graph.shape[0]
    onward = csr_array(diags_array(np.diff(graph.indptr) <= _HUB, dtype=float) @ graph)
    steps = onward.sign()
    near = rim = graph
    while rim.nnz and near.nnz + rim.nnz < _NEAR_PAIRS * size:
        ways = rim.sign() @ steps
        lengths = (rim @ steps + rim.sign() @ onward) * ways.power(-1)
        rim = csr_array(lengths - lengths * (near.sign() + eye_array(size)))
        near = near + rim
    spokes = _spokes(graph)
    pairs = triu(near + spokes - spokes * near.sign()).tocoo()
    return pairs.row.astype(np.intp), pairs.col.astype(np.intp), pairs.data
