"""The file's own coordinates, completed where it gives only some."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import diags_array
from scipy.sparse.csgraph import dijkstra
from scipy.sparse.linalg import cg

from greedyscope.network.document import LARGEST, Network
from greedyscope.network.layout.drawing import draw
from greedyscope.network.layout.geometry import (
    Graph,
    Indices,
    Points,
    Reals,
    graph_ends,
    plane,
    search_tree,
    spiral,
    turns,
)

# Nodes no further than this from a placed one are service drops and the like, with no shape.
_SHALLOW = 3
# So many nodes of one spot each look for the most room. The rest form a spiral.
_CHOOSY = 6


def given_points(network: Network) -> Points:
    """NaN for a node without a place. Places that are all the same say nothing."""
    places = [np.nan if n.x is None or n.y is None else complex(n.x, n.y) for n in network.nodes]
    points = np.array(places, complex)
    if len(np.unique(points[~np.isnan(points)])) < 2:
        points[:] = np.nan
    return points


def complete(given: Points, graph: Graph) -> Points:
    """Place the other nodes near their neighbours, and move apart those that share a spot."""
    known = ~np.isnan(given)
    if known.all() and len(np.unique(given)) == len(given):
        return given
    ends = graph_ends(graph)
    centre, unit = given[known].mean(), usual_length(given, ends)
    points = (given - centre) / unit
    depth, parents, _ = dijkstra(
        graph,
        indices=np.flatnonzero(known),
        unweighted=True,
        min_only=True,
        return_predecessors=True,
    )
    joined, apart = np.flatnonzero(np.isfinite(depth)), np.flatnonzero(np.isinf(depth))
    if not known[joined].all():
        deep = depth[joined].max() > _SHALLOW
        points[joined] = _between(points[joined], graph[joined][:, joined], deep)
    if len(apart):
        rest = draw(graph[apart][:, apart], np.zeros(len(apart)))
        corner = complex(points[joined].real.min(), points[joined].imag.min() - 2)
        points[apart] = rest + corner
    moved = _nudge(points, ends, depth, parents.astype(np.intp))
    x, y = plane(points * unit + centre).clip(-LARGEST, LARGEST).T
    return np.where(known & ~moved, given, x + 1j * y)


def usual_length(points: Points, ends: Indices) -> float:
    """Of the lines whose ends are placed, and never so small that rounding would swallow it."""
    known = points[~np.isnan(points)]
    lengths = np.abs(np.diff(points[ends]))
    if (lengths > 0).any():
        usual = np.median(lengths[lengths > 0])
    else:
        usual = np.abs(known - known[0]).max() / np.sqrt(len(points))
    return max(float(usual), float(np.abs(known).max()) * 1e-10, 1 / LARGEST)


def _between(given: Points, graph: Graph, deep: bool) -> Points:
    """A drawing of our own, bent as smoothly as it can be to meet the known places."""
    known, free = np.flatnonzero(~np.isnan(given)), np.flatnonzero(np.isnan(given))
    points = np.zeros(len(given), complex)
    if deep:
        points = _fitted(draw(graph, np.zeros(len(given))), known, given[known])
    linked = graph.sign().astype(complex)[free]
    laplacian = diags_array(linked.sum(1)) - linked[:, free]
    pull = linked[:, known] @ (given[known] - points[known])
    points[free] += cg(laplacian, pull, rtol=1e-12, atol=1e-12, maxiter=2000)[0]
    points[known] = given[known]
    return points


def _fitted(drawing: Points, known: Indices, places: Points) -> Points:
    """Turned, mirrored if that helps, and scaled to the places."""
    drawing, target = drawing - drawing[known].mean(), places - places.mean()
    fits = [(view, (view[known].conj() * target).sum()) for view in (drawing, drawing.conj())]
    view, match = max(fits, key=lambda fit: abs(fit[1]))
    scale = target.std() / (drawing[known].std() or 1)
    fitted: Points = view * np.exp(1j * np.angle(match)) * scale + places.mean()
    return fitted


def _nudge(points: Points, ends: Indices, depth: Reals, parents: Indices) -> NDArray[np.bool_]:
    """Of the nodes on a spot, the first to be placed stays. Tells which were moved."""
    _, spots = np.unique((points + np.pi * (1 + 1j)).round(4), return_inverse=True)
    ranks = np.empty(len(points), np.intp)
    order = np.lexsort((depth, spots))
    ranks[order] = np.arange(len(points)) - np.searchsorted(spots[order], spots[order])
    around = (np.array([[0.4], [0.25]]) * turns(12)).ravel()
    for rank in range(1, min(ranks.max(), _CHOOSY) + 1):
        nodes = np.flatnonzero(ranks == rank)
        # A chain that fell on one spot unrolls from its parent.
        follows = (parents[nodes] >= 0) & (spots[parents[nodes].clip(0)] == spots[nodes])
        options = points[np.where(follows, parents[nodes], nodes), None] + around
        a, b = points[ends].T
        taken = np.r_[points, (3 * a + b) / 4, (a + b) / 2, (a + 3 * b) / 4]
        room, _ = search_tree(np.unique(taken)).query(plane(options.ravel()))
        best = np.reshape(room, options.shape).argmax(1)
        # Two spots may choose the same gap, so no two nodes go quite the same way.
        points[nodes] = options[np.arange(len(nodes)), best] + 0.02 * turns(len(nodes))
    crowd = ranks > _CHOOSY
    points[crowd] += 0.3 * spiral(ranks[crowd])
    return ranks > 0
