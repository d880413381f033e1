"""A drawing from the lines alone, in which the usual line is about 1 long."""

import numpy as np
from scipy.sparse.csgraph import connected_components

from greedyscope.network.document import Network
from greedyscope.network.layout.clearance import make_room, rehouse
from greedyscope.network.layout.crowds import thin_out
from greedyscope.network.layout.framing import frame, pack
from greedyscope.network.layout.geometry import (
    Graph,
    Points,
    Reals,
    adjacency,
    graph_ends,
    line_ends,
)
from greedyscope.network.layout.stress import stress_layout
from greedyscope.network.layout.untangle import untangle

# An open tie joins distant branches. Drawn as short as any line, it folds the feeder.
_TIE_LENGTH = 2.5
# Of a network in very many parts, only the largest get the time that polish takes.
_POLISHED_PARTS = 12


def drawing_graph(network: Network) -> Graph:
    """How long each line should be drawn. A busy node needs room for what hangs from it."""
    size, ends = len(network.nodes), line_ends(network)
    lengths = np.array([_TIE_LENGTH if line.open else 1.0 for line in network.lines])
    degrees = np.diff(adjacency(size, ends, lengths).indptr)
    return adjacency(size, ends, lengths * np.sqrt(degrees[ends].max(1) / 3).clip(1, 8))


def draw(graph: Graph, strength: Reals) -> Points:
    """Each connected part on its own, with its strongest node to the left, packed on one page."""
    _, labels = connected_components(graph, directed=False)
    sizes = np.bincount(labels)
    order = np.argsort(labels, kind="stable")
    graph, strength = graph[order][:, order], strength[order]
    polished = set(np.argsort(-sizes, kind="stable")[:_POLISHED_PARTS].tolist())
    drawings = []
    # Small parts come in few shapes, and there may be thousands of them.
    drawn: dict[tuple[int, bytes, bytes, bytes], Points] = {}
    for label, (size, stop) in enumerate(zip(sizes, np.cumsum(sizes), strict=True)):
        part = slice(stop - size, stop)
        source = int(strength[part].argmax())
        if size <= 2:
            drawings.append(np.roll(np.arange(size, dtype=complex), source))
            continue
        lines = graph[part, part]
        shape = (source, lines.indptr.tobytes(), lines.indices.tobytes(), lines.data.tobytes())
        if shape not in drawn:
            drawn[shape] = _connected(lines, source, label in polished)
        drawings.append(drawn[shape])
    points = np.empty(len(labels), complex)
    points[order] = np.concatenate(pack(drawings, labels[order[strength.argmax()]]))
    return points


def _connected(graph: Graph, source: int, polish: bool) -> Points:
    ends = graph_ends(graph)
    points = frame(thin_out(stress_layout(graph, polish)), source)
    for _ in range(2 if polish else 0):
        points = make_room(untangle(points, ends), ends)
    return rehouse(make_room(points, ends))
