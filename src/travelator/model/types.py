"""Names for the arrays and scalars that every layer shares."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]

# Inside the engine a point is one scalar: complex in the plane, real on a line, a node's number on a graph.
Point: TypeAlias = Any
Points: TypeAlias = NDArray[Any]

# A bare number, or text with a unit such as "200m".
Amount: TypeAlias = float | str

# A Shapely geometry.
Shape: TypeAlias = Any


def to_points(xy: Floats) -> Points:
    """Rows of x and y as complex numbers, without a copy where possible. A line stays as it is."""
    return xy if xy.ndim == 1 else np.ascontiguousarray(xy, dtype=np.float64).view(np.complex128)[:, 0]


def to_xy(points: Points) -> Floats:
    """Complex numbers as a last axis of x and y."""
    return np.ascontiguousarray(points, dtype=np.complex128)[..., None].view(np.float64)


def limits_of(xy: Floats) -> Floats:
    """The least and the most of each column, as two rows. NumPy is slow on narrow rows, so many go side by side."""
    whole, width = len(xy) // 512 * 512, xy.shape[1]
    wide = xy[:whole].reshape(-1, 512 * width)
    extremes = [pick(wide, axis=0).reshape(-1, width) for pick in (np.min, np.max) if whole]
    few = np.concatenate([*extremes, xy[whole:]])
    return np.array([few.min(axis=0, initial=np.inf), few.max(axis=0, initial=-np.inf)])
