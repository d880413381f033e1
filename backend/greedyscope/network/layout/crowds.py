"""Let crowded regions swell, as in a cartogram. The map is smooth, so the form is kept."""

import numpy as np
from scipy import fft, ndimage

from greedyscope.network.layout.geometry import Points, plane, search_tree

# Nodes to a unit of area, beyond which a region swells.
_DENSITY = 0.3
_CELLS = 20_000
_ROUNDS = 10
# Up to so many nodes, a drawing reads better as the stress left it.
_FEW = 600


def thin_out(points: Points) -> Points:
    """Room for the crowded parts of a drawing, where pushing neighbours apart would not do."""
    for _ in range(_ROUNDS if len(points) > _FEW else 0):
        points = points + _swelling(points)
    sixth, _ = search_tree(points).query(plane(points), [min(7, len(points))])
    return points * max(1, 1.2 / (float(np.quantile(sixth, 0.15)) + 0.01))


def _swelling(points: Points) -> Points:
    """The flow that wells up wherever there are too many nodes: a convolution with 1/r."""
    places = plane(points) - plane(points).min(0)
    cell = max(1.5, np.sqrt((places.max(0) + 1).prod() / _CELLS))
    places = places / cell + 2
    shape = places.max(0).astype(int) + 4
    counts = np.zeros(shape)
    np.add.at(counts, tuple(places.round().astype(int).T), 1)
    density = ndimage.gaussian_filter(counts, 1) / cell**2
    excess = 1 - _DENSITY / density.clip(_DENSITY)

    padded = [fft.next_fast_len(2 * int(side)) for side in shape]
    x, y = (fft.fftfreq(side, 1 / side) for side in padded)
    offsets = x[:, None] + 1j * y
    kernel = offsets / np.maximum(np.abs(offsets) ** 2, 1) / (2 * np.pi)
    flow = fft.ifft2(fft.fft2(excess, padded) * fft.fft2(kernel))
    return np.asarray(ndimage.map_coordinates(flow, places.T, order=1) * cell, complex)
