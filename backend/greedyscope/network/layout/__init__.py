"""Where to draw each node. Inside this package a point is a complex number, x + iy."""

import numpy as np
from scipy.sparse.csgraph import connected_components

from greedyscope.network.document import Network
from greedyscope.network.layout.clearance import separate
from greedyscope.network.layout.framing import frame, pack
from greedyscope.network.layout.geometry import Indices, Points, Reals, adjacency, line_ends
from greedyscope.network.layout.given import complete, given_points
from greedyscope.network.layout.stress import stress_layout

__all__ = ["layout"]

# An open tie joins distant branches. Drawn as short as any line, it folds the feeder.
_TIE_LENGTH = 2.0


def layout(network: Network) -> list[tuple[float, float]]:
    """Each node's (x, y), with y up: the file's where it has them, else by a stress layout.

    >>> from greedyscope.network.validation import parse_network
    >>> nodes = [{"id": "a", "demand": 2}, {"id": "s", "slack": True}]
    >>> layout(parse_network({"nodes": nodes, "lines": [{"from": "s", "to": "a", "cost": 1}]}))
    [(1.0, 0.0), (0.0, 0.0)]
    """
    if not network.nodes:
        return []
    ends = line_ends(network)
    points = given_points(network)
    if np.isnan(points).all():
        points = _computed(network, ends).round(3)
    else:
        points = complete(points, ends)
    return list(zip(points.real.tolist(), points.imag.tolist(), strict=True))


def _computed(network: Network, ends: Indices) -> Points:
    lengths = np.array([_TIE_LENGTH if line.open else 1.0 for line in network.lines])
    strength = np.array([np.inf if node.slack else node.supply for node in network.nodes])
    graph = adjacency(len(network.nodes), ends, lengths)
    _, labels = connected_components(graph, directed=False)
    parts = np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1])
    drawings = [
        _connected(graph[part][:, part], strength[part]) if len(part) > 1 else np.zeros(1, complex)
        for part in parts
    ]
    points = np.empty(len(labels), complex)
    points[np.concatenate(parts)] = np.concatenate(pack(drawings))
    return points


def _connected(graph, strength: Reals) -> Points:
    ends = np.array(graph.nonzero()).T
    ends = ends[ends[:, 0] < ends[:, 1]]
    points = frame(stress_layout(graph), int(strength.argmax()))
    return separate(points, 0.4)
