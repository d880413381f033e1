"""Undo the crossings that stress cannot see, by trying a few nodes in other places."""

from collections.abc import Iterator

import numpy as np

from greedyscope.network.layout.geometry import (
    MOST_LINES,
    Indices,
    Points,
    crosses,
    crossing_lines,
    from_segment,
    spiral,
    turns,
)

_MOST_MOVES = 60
_ROOM = 0.5
_SWINGS = np.r_[turns(10), 0.6 * turns(10)]
_SHIFTS = 0.5 * spiral(np.arange(20))


def untangle(points: Points, ends: Indices) -> Points:
    """First the loops, which carry their laterals along; then each lateral on its own."""
    # In a dense mesh some lines must cross, and chasing them only squashes the drawing.
    if len(ends) > min(MOST_LINES, 2 * len(points)) or not crossing_lines(points, ends).any():
        return points
    points = points.copy()
    around: list[set[int]] = [set() for _ in points]
    for u, v in ends.tolist():
        around[u].add(v)
        around[v].add(u)
    parents, carried = _peel(around)

    loops = ends[~np.isin(ends, list(parents)).any(1)]
    for node in _tangled(points, loops):
        pulls = {node: 1.0} | {other: 0.5 for other in around[node] if len(around[other]) == 2}
        moved = np.array([each for other in pulls for each in carried[other]])
        share = np.array([pull for other, pull in pulls.items() for _ in carried[other]])
        _take_best(points, loops, moved, points[moved] + _SHIFTS[:, None] * share)

    tangled = set(ends[crossing_lines(points, ends) > 0].flat)
    laterals = [node for node in reversed(parents) if tangled.intersection(carried[node])]
    for node in [node for node in laterals if len(carried[node]) <= 25][:_MOST_MOVES]:
        moved, hinge = np.array(carried[node]), points[parents[node]]
        _take_best(points, ends, moved, hinge + (points[moved] - hinge) * _SWINGS[:, None])
    return points


def _peel(around: list[set[int]]) -> tuple[dict[int, int], list[list[int]]]:
    """Take the laterals off `around`, tips first. With each node's parent and its subtree."""
    parents: dict[int, int] = {}
    carried = [[node] for node in range(len(around))]
    tips = [node for node, others in enumerate(around) if len(others) == 1]
    for node in tips:
        if around[node]:
            parent = parents[node] = around[node].pop()
            around[parent].remove(node)
            carried[parent] += carried[node]
            if len(around[parent]) == 1:
                tips.append(parent)
    return parents, carried


def _tangled(points: Points, ends: Indices) -> Iterator[int]:
    """The ends of the lines that cross, the worst first."""
    crossings = np.bincount(ends.ravel(), crossing_lines(points, ends).repeat(2), len(points))
    worst = np.argsort(-crossings, kind="stable")[:_MOST_MOVES]
    yield from worst[crossings[worst] > 0].tolist()


def _take_best(points: Points, ends: Indices, moved: Indices, options: Points) -> None:
    """Put the moved nodes at the best row of options. The first row is where they are."""
    drawings = np.tile(points, (len(options), 1))
    drawings[:, moved] = options
    is_moved = np.zeros(len(points), bool)
    is_moved[moved] = True
    changed = is_moved[ends].any(1)
    a, b = drawings[:, ends[changed, 0], None], drawings[:, ends[changed, 1], None]
    # Only the lines within reach of a change matter.
    centre = a.mean()
    reach = max(np.abs(a - centre).max(), np.abs(b - centre).max()) + _ROOM
    c, d = points[ends[~changed]].T
    near = np.abs(from_segment(centre, c, d)) < reach
    c, d = c[near], d[near]
    crowding = (1 - np.abs(from_segment(options[:, :, None], c, d)) / _ROOM).clip(0) ** 2
    strain = np.log((np.abs(a - b) + 1e-9) / (np.abs(a[0] - b[0]) + 1e-9)) ** 2
    costs = crosses(a, b, c, d).sum((1, 2)) + 0.5 * crowding.sum((1, 2)) + 0.3 * strain.sum((1, 2))
    points[moved] = options[costs.argmin()]
