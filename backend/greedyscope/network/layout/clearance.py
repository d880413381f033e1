"""Room around each node."""

import numpy as np

from greedyscope.network.layout.geometry import Points, search_tree, sum_at


def separate(points: Points, room: float) -> Points:
    for _ in range(10):
        _, near = search_tree(points).query(np.c_[points.real, points.imag], 2)
        gap = points - points[near[:, 1]]
        size = np.abs(gap) + 1e-9
        points = points + sum_at(
            len(points), np.arange(len(points)), gap * np.maximum(room / size - 1, 0) / 2
        )
    return points
