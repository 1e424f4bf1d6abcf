"""Doorways in a drawing's walls."""

import numpy as np
import shapely

from travelator.maps.scale import Scale
from travelator.maps.shapes import filled, lines_of
from travelator.model.polygons import corners_of
from travelator.model.types import Shape, Shapes

# In metres.
_WIDEST_DOORWAY = 4.0
_LEAF_WIDTHS = (0.5, 1.5)

_QUARTER_ARC = np.pi / 2 / np.sqrt(2)  # its length over its chord
_AGREEMENT = 0.03  # a share of a door's width


def within_walls(shapes: Shapes, scale: Scale) -> Shape:
    """All that some walls go round, though they have doorways."""
    reach = scale.everyday(_WIDEST_DOORWAY) / 2
    grown = shapely.buffer(lines_of(shapes), reach, cap_style="square", join_style="mitre")
    return filled(shapely.union_all(grown)).buffer(-reach, join_style="mitre")


def without_door_swings(walls: Shapes, scale: Scale) -> Shapes:
    """A door is drawn as a quarter circle, and a line from one of its ends to the hinge."""
    is_line = shapely.get_type_id(walls) == shapely.GeometryType.LINESTRING
    lines = np.flatnonzero(is_line)
    starts = corners_of(shapely.get_point(walls[lines], 0))
    ends = corners_of(shapely.get_point(walls[lines], -1))
    chords = np.abs(ends - starts)
    widths = chords / np.sqrt(2)
    least, most = map(scale.everyday, _LEAF_WIDTHS)
    is_arc = np.abs(shapely.length(walls[lines]) - _QUARTER_ARC * chords) < _AGREEMENT * widths
    is_arc &= (least <= widths) & (widths <= most) & (shapely.get_num_points(walls[lines]) > 3)

    is_door = np.zeros(len(walls), dtype=bool)
    for arc in np.flatnonzero(is_arc):
        tips = np.array([starts[arc], ends[arc]])
        hinges = tips.mean() + np.array([0.5j, -0.5j]) * (ends[arc] - starts[arc])
        margin = _AGREEMENT * widths[arc]
        start_at_tip, end_at_tip, start_at_hinge, end_at_hinge = (
            np.abs(points[:, None] - targets).min(axis=1) <= margin
            for targets in (tips, hinges)
            for points in (starts, ends)
        )
        is_leaf = (start_at_tip & end_at_hinge) | (end_at_tip & start_at_hinge)
        is_door[lines[is_leaf]] = True
        is_door[lines[arc]] |= is_leaf.any()
    return walls[~is_door]
