"""A frame that is drawn round a building, perhaps on another layer."""

from collections.abc import Mapping

import numpy as np
import shapely

from travelator.maps.outlines import find_outlines, without_frames
from travelator.maps.scale import Scale
from travelator.maps.shapes import lines_of, together
from travelator.model.types import Points, Shapes


def lines_within_frames(
    layers: Mapping[str, Shapes], places: Points, scale: Scale
) -> tuple[dict[str, Shapes], bool]:
    """The layers without the lines of any frame round them all, and whether there was one."""
    _, frames = without_frames(find_outlines(together(layers.values()), scale), places, scale)
    if not frames:
        return dict(layers), False
    faces = np.array([face for frame in frames for face in frame.faces], dtype=object)
    frame_lines = shapely.multilinestrings(shapely.get_exterior_ring(faces))
    shapely.prepare(frame_lines)
    lines = {layer: lines_of(shapes) for layer, shapes in layers.items()}
    is_kept = {
        layer: ~shapely.dwithin(frame_lines, lines[layer], scale.rounding) for layer in lines
    }
    return {layer: lines[layer][is_kept[layer]] for layer in lines}, True
