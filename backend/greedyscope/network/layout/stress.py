"""Stress layout: distances on the page follow distances along the lines."""

import numpy as np
from scipy.sparse.csgraph import dijkstra

from greedyscope.network.layout.geometry import Graph, Points, spiral, sum_at


def stress_layout(graph: Graph) -> Points:
    n = graph.shape[0]
    k = n if n <= 300 else 50
    pivots = [0]
    if k == n:
        pivots = list(range(n))
        far = dijkstra(graph)
    else:
        rows = [dijkstra(graph, indices=0)]
        nearest = rows[0]
        while len(pivots) < k:
            pivots.append(int(nearest.argmax()))
            rows.append(dijkstra(graph, indices=pivots[-1]))
            nearest = np.minimum(nearest, rows[-1])
        far = np.array(rows)
    c = far**2
    c = c - c.mean(0) - c.mean(1)[:, None] + c.mean()
    axes = np.linalg.eigh(c @ c.T)[1][:, ::-1].T[:2] @ c
    z = axes[0] + 1j * axes[1]
    z = z * far.mean() / np.abs(z - z[pivots, None]).mean() + 0.1 * spiral(np.arange(n)) / n**0.5
    w = np.divide(1, far**2, out=np.zeros_like(far), where=far > 0) * (n / k)
    u, v = graph.nonzero()
    total = w.sum(0) + np.bincount(u)
    speed = np.zeros(n, complex)
    for _ in range(80):
        gap = z - z[pivots, None]
        force = (gap * (w * (far / (np.abs(gap) + 1e-9) - 1))).sum(0)
        gap = z[u] - z[v]
        force += sum_at(n, u, gap * (graph.data / (np.abs(gap) + 1e-9) - 1))
        speed = 0.8 * speed + force / total
        z = z + speed
    return z
