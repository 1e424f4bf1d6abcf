"""The way from one map's own coordinates into the local plane."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import shapely

from travelator.maps.drawing_unit import size_of_unit
from travelator.model.arrays import to_xy
from travelator.model.polygons import Area, across_180, polygons_in
from travelator.model.projection import Projection
from travelator.model.source import UNREAD, Source, warning_of
from travelator.model.types import Floats, Points, Shape

if TYPE_CHECKING:
    from pyproj import CRS

# To follow its curve, an edge in degrees is cut into pieces of this share of the area's size,
# though no shorter than this many degrees.
_PIECES_ACROSS = 200
_SHORTEST_PIECE = 5e-4


class MapFrame(NamedTuple):
    """A map with no coordinate system is in the places' own, though perhaps in another unit."""

    projection: Projection
    crs: CRS | None
    unit_size: float = 1.0  # in the places' units
    remarks: Source = UNREAD

    @property
    def metres(self) -> float | None:
        """In one unit of the map, if local lengths are metres. For degrees it is 1."""
        if self.projection.metres is None:
            return None
        if self.crs is None or self.projection.crs is None:
            return self.projection.metres * self.unit_size
        return 1.0 if self.crs.is_geographic else self.crs.axis_info[0].unit_conversion_factor

    def points(self, xy: Floats) -> Points:
        """Coordinates as local points."""
        return self.projection.to_local(xy * self.unit_size, self.crs)

    def shapes(self, shapes: Shape) -> Shape:
        """A geometry, or an array of them, in the local plane."""
        if not shapely.get_num_coordinates(shapes).sum():
            return shapes
        return shapely.transform(shapes, lambda xy: to_xy(self.points(xy)))

    def spelt(self, point: complex) -> str:
        """A local point in the places' coordinates, for a message."""
        ((x, y),) = self.projection.to_user(np.array([point])).tolist()
        return f"({x:.8g}, {y:.8g})"


class MapSystem(NamedTuple):
    """What a map and its user say of its coordinates."""

    crs: CRS | None
    crs_is_sure: bool
    drawing_unit: str | None = None
    given_unit: str | None = None
    holds_places: bool = True


def frame_for(
    name: str, system: MapSystem, corners: Floats, projection: Projection, places: Floats
) -> MapFrame:
    """`name` is the kind of map. The corners and the places are in their own coordinates."""
    if system.crs is not None and projection.crs is None and system.crs_is_sure:
        warning = (
            f"The places have no coordinate system, so the {name}'s own was ignored. See --crs."
        )
        return MapFrame(projection, None, remarks=warning_of(warning))
    is_drawing_of_the_places = system.drawing_unit is not None and system.crs == projection.crs
    if system.crs is not None and projection.crs is not None and not is_drawing_of_the_places:
        return MapFrame(projection, system.crs)
    given_unit = system.given_unit if projection.crs is None else None
    size, remarks = size_of_unit(
        system.drawing_unit, given_unit, corners, places, projection, system.holds_places
    )
    return MapFrame(projection, None, size, remarks)


def local_area(area: Area, frame: MapFrame, follow_edges: bool = False) -> Shape:
    """One local geometry. With `follow_edges`, long edges keep the curve of flattening."""
    shape: Shape = area.polygons
    crs = frame.crs or frame.projection.crs
    if crs is not None:
        # Joined before they are flattened, pieces that touch cannot drift apart.
        shape = shapely.union_all(polygons_in(across_180(shape)) if crs.is_geographic else shape)
        if follow_edges and crs.is_geographic:
            west, south, east, north = shape.bounds
            piece = (east - west + north - south) / _PIECES_ACROSS
            shape = shapely.segmentize(shape, max(_SHORTEST_PIECE, piece))
    return shapely.union_all(polygons_in(frame.shapes(shape)))
