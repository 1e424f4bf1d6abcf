"""Small measures of shapes."""

from collections.abc import Iterable

import numpy as np
import shapely

from travelator.model.arrays import to_xy
from travelator.model.polygons import polygons_in
from travelator.model.types import Mask, Points, Shape, Shapes


def together(groups: Iterable[Shapes]) -> Shapes:
    """Several arrays of shapes as one."""
    return np.concatenate([np.empty(0, dtype=object), *groups])


def lines_of(shapes: Shapes) -> Shapes:
    """The lines among some geometries, and the polygons' rings."""
    parts = shapely.get_parts(shapely.get_parts(shapely.force_2d(shapes)))
    dimensions = shapely.get_dimensions(parts)
    lines = np.concatenate([parts[dimensions == 1], shapely.get_rings(parts[dimensions == 2])])
    has_length: Mask = shapely.length(lines) > 0
    return lines[has_length]


def filled(shape: Shape) -> Shape:
    """Some polygons without their holes."""
    return shapely.union_all(shapely.polygons(shapely.get_exterior_ring(polygons_in(shape))))


def mean_width(shapes: Shape) -> Shape:
    """A long strip's width, and half a square's side."""
    return 2 * shapely.area(shapes) / shapely.length(shapes)


def share_held(shape: Shape, places: Points, margin: float) -> float:
    """The share of the places that lie in a shape or within a margin of it. With none, it is 1."""
    if not len(places):
        return 1.0
    return float(shapely.dwithin(shape, shapely.points(to_xy(places)), margin).mean())
