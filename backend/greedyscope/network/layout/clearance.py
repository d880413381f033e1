"""Room around each node: from the other nodes, and from the lines that are not its own."""

from itertools import count

import numpy as np

from greedyscope.network.layout.geometry import (
    GOLDEN_ANGLE,
    Indices,
    Points,
    from_segment,
    plane,
    search_tree,
    spiral,
    sum_at,
)

_NODE_ROOM = 0.85
_LINE_ROOM = 0.55
_LEAST_ROOM = 0.35
_TINY = 1e-9


def make_room(points: Points, ends: Indices) -> Points:
    """Push apart whatever is too close. Lengths are in lines of the usual length."""
    size = len(points)
    for turn in range(10):
        if turn % 5 == 0:
            u, v = _close_nodes(points)
            node, a, b = _close_to_lines(points, ends)
        gap = points[u] - points[v]
        apart = _shortfall(gap + 1e-6 * np.exp(1j * GOLDEN_ANGLE * u), _NODE_ROOM)
        off = _shortfall(from_segment(points[node], points[a], points[b]), _LINE_ROOM)
        pushes = np.concatenate([apart, off, -off / 2, -off / 2])
        push = sum_at(size, np.concatenate([u, node, a, b]), pushes)
        points = points + push / np.maximum(1, np.abs(push) / 0.15)
    return points


def rehouse(points: Points) -> Points:
    """Move each node that still overlaps another to a free spot, looking ever further away."""
    homes, points = points, points.copy()
    nodes, reach = np.arange(len(points)), _LEAST_ROOM
    for attempt in count():
        gaps, near = search_tree(points).query(plane(points[nodes]), 2)
        other = np.where(np.asarray(near)[:, 0] == nodes, *np.asarray(near).T[::-1])
        overlaps = np.asarray(gaps)[:, 1] < _LEAST_ROOM
        if not overlaps.any():
            break
        # At first the earlier of two nodes stays; after that, whichever has found a home.
        if attempt:
            nodes = moved = nodes[overlaps]
        else:
            nodes, moved = nodes[overlaps], nodes[overlaps & (other < nodes)]
        steps = np.arange(len(moved)) + attempt
        points[moved] = homes[moved] + reach * spiral(steps + 1) / np.sqrt(steps.max(initial=0) + 1)
        reach *= 1.15
    return points


def _shortfall(gap: Points, room: float) -> Points:
    """Along the gap, and growing ever faster as it closes, so that the tightest spots win."""
    size = np.abs(gap) + _TINY
    return np.asarray(gap / size * (1 - size / room).clip(0) ** 2 * room, complex)


def _close_nodes(points: Points) -> tuple[Indices, Indices]:
    _, near = search_tree(points).query(plane(points), 7, distance_upper_bound=1.5 * _NODE_ROOM)
    u, v = np.indices(np.shape(near))[0], np.asarray(near)
    found = (v < len(points)) & (u != v)
    return u[found], v[found]


def _close_to_lines(points: Points, ends: Indices) -> tuple[Indices, Indices, Indices]:
    """Nodes, each with the two ends of a line that passes near it."""
    middles = points[ends].mean(1)
    wanted = min(len(points), 16)
    _, near = search_tree(points).query(plane(middles), wanted)
    node, (a, b) = np.ravel(near), ends.repeat(wanted, 0).T
    found = np.abs(from_segment(points[node], points[a], points[b])) < 1.5 * _LINE_ROOM
    found &= (node != a) & (node != b)
    return node[found], a[found], b[found]
