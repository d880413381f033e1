"""The file's own coordinates, completed where it gives only some."""

import numpy as np

from greedyscope.network.document import Network
from greedyscope.network.layout.geometry import Indices, Points


def given_points(network: Network) -> Points:
    """NaN for a node without a place. Places that are all the same say nothing."""
    points = np.array(
        [np.nan if n.x is None or n.y is None else complex(n.x, n.y) for n in network.nodes],
        complex,
    )
    if len(np.unique(points[~np.isnan(points)])) < 2:
        points[:] = np.nan
    return points


def complete(points: Points, ends: Indices) -> Points:
    missing = np.isnan(points)
    points[missing] = points[~missing].mean()
    return points
