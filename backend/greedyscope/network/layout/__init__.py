"""Where to draw each node. Inside this package a point is a complex number, x + iy."""

import numpy as np

from greedyscope.network.document import Network
from greedyscope.network.layout.drawing import draw, drawing_graph
from greedyscope.network.layout.given import complete, given_points

__all__ = ["layout"]


def layout(network: Network) -> list[tuple[float, float]]:
    """Each node's (x, y), with y up: the file's where it has them, else by a stress layout.

    >>> from greedyscope.network.validation import parse_network
    >>> nodes = [{"id": "a", "demand": 2}, {"id": "s", "slack": True}]
    >>> layout(parse_network({"nodes": nodes, "lines": [{"from": "s", "to": "a", "cost": 1}]}))
    [(1.0, 0.0), (0.0, 0.0)]
    """
    if not network.nodes:
        return []
    graph = drawing_graph(network)
    points = given_points(network)
    if np.isnan(points).all():
        strength = np.array([np.inf if node.slack else node.supply for node in network.nodes])
        points = draw(graph, strength).round(3) + 0.0  # Adding zero turns −0 into 0.
    else:
        points = complete(points, graph)
    return list(zip(points.real.tolist(), points.imag.tolist(), strict=True))
