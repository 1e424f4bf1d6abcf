"""Slivers between polygons that were meant to meet."""

from typing import NamedTuple

import numpy as np
import shapely

from travelator.model.polygons import corners_of, polygons_in
from travelator.model.types import Points, Shape, Shapes

# Shares of the snap. GEOS may move an outline by a hundredth of a buffer's width.
_BUFFER_ERROR = 0.02
_NOISE = 1e-4


class Welded(NamedTuple):
    """One geometry, and a point in each sliver that was closed."""

    shape: Shape
    slivers: Points


def close_slivers(whole: Shape, pieces: Shapes, snap: float) -> Welded:
    """Fill the gaps of up to `snap` between different pieces. `whole` is their union.

    A slit within one piece was drawn on purpose, and stays. If there is no gap, `whole` is
    given back untouched.
    """
    untouched = Welded(whole, np.empty(0, complex))
    first, second = shapely.STRtree(pieces).query(pieces, "dwithin", snap)
    is_pair = first < second
    if not (snap and is_pair.any()):
        return untouched

    closed = _grown(_grown(whole, snap / 2), -snap / 2)
    cracks = whole.boundary.intersection(_grown(closed, -_BUFFER_ERROR * snap))
    if cracks.is_empty:
        return untouched
    margins = _grown(pieces, snap)
    seams = shapely.intersection(margins[first[is_pair]], margins[second[is_pair]])
    shapely.prepare(cracks)
    seams = seams[shapely.intersects(cracks, seams)]
    patches = polygons_in(shapely.union_all(polygons_in(seams)).intersection(closed))
    patches = patches[shapely.intersects(cracks, patches)]
    if not len(patches):
        return untouched

    # Where a patch ends on the outline, it leaves corners that are only rounding.
    welded = shapely.union_all([whole, *patches]).simplify(_NOISE * snap)
    middles = corners_of(shapely.point_on_surface(patches))
    return Welded(shapely.union_all(polygons_in(welded)), middles)


def _grown(shape: Shape, width: float) -> Shape:
    return shapely.buffer(shape, width, join_style="mitre")
