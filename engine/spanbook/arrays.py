"""Type names for the arrays that the engine passes around, and where a curve crosses zero."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]


def crossing(x: Floats, excess: Floats, row: int, direction: int) -> float:
    """Where `excess`, positive in this row, has fallen to zero on the way to the next one."""
    other = row + direction
    if not 0 <= other < len(x):
        return float(x[row])
    share = excess[row] / (excess[row] - excess[other]) if excess[other] <= 0 else 1.0
    return float(x[row] + share * (x[other] - x[row]))


# glibc gives each freed array of over 128 kB back to the system until it has seen a larger one freed; see
# M_MMAP_THRESHOLD in mallopt(3). Fetching those pages again took a third of an envelope's time.
np.empty(3_000_000)
