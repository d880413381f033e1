"""Fit drawings to a landscape page."""

import numpy as np

from greedyscope.network.layout.geometry import Points

ASPECT = 1.5
_MARGIN = 1.5


def frame(points: Points, source: int) -> Points:
    """Turn a drawing so that it lies along the page, with the source to the left."""
    points = points - points.mean()
    points = points * np.exp(-0.5j * np.angle((points**2).sum()))
    return -points if points[source].real > 0 else points


def pack(drawings: list[Points]) -> list[Points]:
    """Move the drawings into rows, the tallest first."""
    sizes = np.array([(np.ptp(each.real), np.ptp(each.imag)) for each in drawings]) + _MARGIN
    page = max(sizes[:, 0].max(), np.sqrt(sizes.prod(1).sum() * ASPECT))
    packed = list(drawings)
    x = top = bottom = 0.0
    for i in np.argsort(-sizes[:, 1], kind="stable"):
        width, height = sizes[i]
        if x + width / 2 > page:
            x, top = 0.0, bottom
        corner = complex(drawings[i].real.min(), drawings[i].imag.max())
        packed[i] = drawings[i] - corner + complex(x, top)
        x, bottom = x + width, min(bottom, top - height)
    return packed
