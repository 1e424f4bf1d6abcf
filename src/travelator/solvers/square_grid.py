"""A grid of candidate ends over some polygons. Importing this module imports Shapely."""

import math

import numpy as np
import shapely

from travelator.model.polygons import corners_of, covers
from travelator.model.types import Points, Shape

_MOST_GRID_LINES = 2000


def grid_over(area: Shape, size: float, heading: complex = 1) -> tuple[Points, float]:
    """A square grid of about `size` points, with its rows along a heading, and its step."""
    turned = corners_of(area) / heading
    longer_side = max(np.ptp(turned.real), np.ptp(turned.imag))
    step = float(max(math.sqrt(area.area / size), longer_side / _MOST_GRID_LINES))
    x = np.arange(turned.real.min() + step / 2, turned.real.max(), step)
    y = np.arange(turned.imag.min() + step / 2, turned.imag.max(), step)
    points = (x[:, None] + 1j * y).ravel() * heading
    shapely.prepare(area)
    return points[covers(area, points)], step
