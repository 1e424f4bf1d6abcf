"""Taking walls out of a floor."""

import numpy as np
import shapely

from travelator.maps.outlines import THICKEST_WALL
from travelator.maps.scale import Scale
from travelator.maps.shapes import lines_of, mean_width
from travelator.maps.slivers import Welded, close_slivers
from travelator.model.polygons import polygons_in
from travelator.model.types import Mask, Points, Shape, Shapes

_MOST_SOLID = 0.5  # a closed line round more than this share of the floor is the outer wall
_LINE_WIDTH = 1e-6  # a share of the map's size, well above the margin of the visibility graph
_LINE_WIDTH_IN_SNAPS = 1e-3  # and well above what closing the slivers smooths away


def solid_walls(shapes: Shapes, floor: Shape, places: Points, scale: Scale) -> Shapes:
    """Each wall as a polygon. A closed line is filled, unless it goes round a place or the floor.

    Lines get a little width, and polygons grow as much, so that walls which touch leave no gap.
    """
    parts = shapely.get_parts(shapely.get_parts(shapely.force_2d(shapes)))
    lines = lines_of(parts[shapely.get_dimensions(parts) == 1])
    is_ring = shapely.is_closed(lines) & (shapely.get_num_coordinates(lines) > 3)
    filled = np.array([shapely.Polygon(ring.coords) for ring in lines[is_ring]], dtype=object)
    is_thin = mean_width(filled) <= scale.everyday(THICKEST_WALL)
    is_small = shapely.area(filled) < _MOST_SOLID * floor.area
    is_solid = is_small & (is_thin | ~_hold_places(filled, places))

    solids = polygons_in(np.concatenate([parts, filled[is_solid]]))
    hollow = lines[is_ring][~is_solid | (shapely.area(filled) == 0)]
    walls = np.concatenate([solids, hollow, lines[~is_ring]])
    walls = np.concatenate([walls, _bridges(lines[~is_ring], walls, floor, scale.snap)])
    width = max(_LINE_WIDTH * scale.size, _LINE_WIDTH_IN_SNAPS * scale.snap)
    return np.asarray(shapely.buffer(walls, width / 2, cap_style="square", join_style="mitre"))


def _bridges(lines: Shapes, walls: Shapes, floor: Shape, snap: float) -> Shapes:
    """From each line's ends to the walls, the other ends and the floor's edge within the snap."""
    ends = np.concatenate([shapely.get_point(lines, 0), shapely.get_point(lines, -1)])
    targets = np.concatenate([walls, ends, [floor.boundary]])
    end, target = shapely.STRtree(targets).query(ends, "dwithin", snap)
    return lines_of(shapely.shortest_line(ends[end], targets[target]))


def without_walls(floor: Shape, walls: Shapes, scale: Scale) -> Welded:
    """A wall that misses another, or the floor's edge, by no more than the snap reaches it.

    What is left of the hollow between a wall's two lines is no floor.
    """
    outside = floor.envelope.buffer(scale.size, join_style="mitre").difference(floor)
    pieces = np.concatenate([walls, polygons_in(outside)])
    blocked, slivers = close_slivers(shapely.union_all(pieces), pieces, scale.snap)
    parts = polygons_in(floor.envelope.difference(blocked))
    is_wide = mean_width(parts) > scale.everyday(THICKEST_WALL)
    return Welded(shapely.multipolygons(parts[is_wide] if is_wide.any() else parts), slivers)


def _hold_places(polygons: Shapes, places: Points) -> Mask:
    _, holders = shapely.STRtree(polygons).query(shapely.points(places.real, places.imag), "within")
    return np.isin(np.arange(len(polygons)), holders)
