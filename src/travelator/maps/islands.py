"""Tiny parts of a network that are joined to nothing, and that no place has need of."""

import numpy as np
import shapely

from travelator.maps.scale import Scale
from travelator.maps.streets import Streets
from travelator.model.arrays import to_xy
from travelator.model.types import Floats, Indices, Mask, Points, Shapes

_TINY = 0.05  # a share of the longest part's length
_LONGEST_TINY = 2000.0  # metres

# The rest of the network is about as near as an island, if it is no farther than this many times
# as far, and then this many metres more.
_TIMES_AS_FAR = 2
_FARTHER = 100.0
_FARTHER_IF_PLAIN = 0.05  # a share of the network's size


def find_islands(streets: Streets, is_across: Mask, points: Points, scale: Scale) -> Indices:
    """For each edge, the number of its island, or else -1.

    The edges across squares add no length. The `points` are to be joined later.
    """
    part_of_edge = streets.parts()[streets.edges[:, 0]]
    lengths = np.bincount(part_of_edge, np.where(is_across, 0, streets.lengths))
    is_island = lengths < _TINY * lengths.max()
    if scale.in_metres:
        is_island &= lengths < _LONGEST_TINY
    is_tiny: Mask = is_island[part_of_edge]

    if is_tiny.any() and len(points):
        segments = streets.segments()
        nearest, to_island = _nearest(segments[is_tiny], points)
        _, to_the_rest = _nearest(segments[~is_tiny], points)
        farther = _FARTHER if scale.in_metres else _FARTHER_IF_PLAIN * scale.size
        needs_island = to_the_rest > _TIMES_AS_FAR * to_island + farther
        is_island[part_of_edge[is_tiny][nearest[needs_island]]] = False
    return np.where(is_island[part_of_edge], part_of_edge, -1)


def _nearest(segments: Shapes, points: Points) -> tuple[Indices, Floats]:
    (_, nearest), distances = shapely.STRtree(segments).query_nearest(
        shapely.points(to_xy(points)), all_matches=False, return_distance=True
    )
    return nearest, distances
