"""The array types that the engine passes around."""

from array import array
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]
Path: TypeAlias = "array[int]"
"""Arcs in order. Unlike a list, it is joined and handed to NumPy without a loop."""


def signs(arcs: Ints) -> Ints:
    """+1 for an arc that runs along its line's `from → to`, and −1 for one that runs back."""
    return 1 - 2 * (arcs & 1)
