"""Polygons, as sites and floor plans use them. Importing this module imports Shapely."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import shapely

from travelator.model.arrays import to_points, to_xy
from travelator.model.projection import Projection
from travelator.model.source import Source
from travelator.model.types import Mask, Points, Shape, Shapes

if TYPE_CHECKING:
    from pyproj import CRS

# To follow its curve, an edge in degrees is cut into pieces of this share of the area's size,
# though no shorter than this many degrees.
_PIECES_ACROSS = 200
_SHORTEST_PIECE = 5e-4


def polygons_in(shapes: Shape | Shapes) -> Shapes:
    """The polygons among some geometries, however nested, mended where they cross themselves."""
    mended = shapely.make_valid(shapely.force_2d(shapes))
    parts = shapely.get_parts(shapely.get_parts(mended))
    polygons: Shapes = parts[shapely.area(parts) > 0]
    return polygons


def corners_of(shape: Shape) -> Points:
    """All the vertices of a geometry."""
    return to_points(shapely.get_coordinates(shape))


def rings_of(shape: Shape) -> list[Points]:
    """The closed rings of some polygons, each with the inside on its left."""
    polygons = shapely.orient_polygons(shapely.get_parts(shape))
    return [corners_of(ring) for ring in shapely.get_rings(polygons)]


def covers(shape: Shape, points: Points) -> Mask:
    """Which points lie in a shape or on its edge."""
    return np.asarray(shapely.intersects_xy(shape, points.real, points.imag))


class Area(NamedTuple):
    """Polygons in the user's coordinates."""

    polygons: Shapes
    crs: CRS | None
    crs_is_sure: bool  # sure enough to stand for places that state none
    source: Source

    def to_local(self, projection: Projection, follow_edges: bool = False) -> Shape:
        """One local geometry. With `follow_edges`, long edges keep the curve of flattening."""
        shape: Shape = self.polygons
        if projection.crs is not None and not self._crosses_180():
            # Joined before they are flattened, pieces that touch cannot drift apart.
            shape = shapely.union_all(shape)
            if follow_edges and (self.crs or projection.crs).is_geographic:
                west, south, east, north = shape.bounds
                piece = (east - west + north - south) / _PIECES_ACROSS
                shape = shapely.segmentize(shape, max(_SHORTEST_PIECE, piece))
        local = shapely.transform(shape, lambda xy: to_xy(projection.to_local(xy, self.crs)))
        return shapely.union_all(polygons_in(local))

    def _crosses_180(self) -> bool:
        west, _, east, _ = shapely.bounds(self.polygons).T
        could_be_degrees = np.maximum(-west, east) <= 180
        return bool(np.any(could_be_degrees & (east - west > 180)))
