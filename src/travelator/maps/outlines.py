"""What a drawing's lines enclose, as a person would see it.

Lines that hang together have one outline. Outlines within outlines are floor and hole in turn,
with three exceptions: a sheet's frame, a wall drawn as two lines, and a room that holds a place.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np
import shapely

from travelator.maps.doors import within_walls
from travelator.maps.gaps import close_gaps
from travelator.maps.scale import Scale
from travelator.maps.shapes import lines_of, mean_width, share_held
from travelator.maps.streets import flat_streets, take_apart
from travelator.model.arrays import to_xy
from travelator.model.polygons import covers, polygons_in
from travelator.model.types import Points, Shape, Shapes

THICKEST_WALL = 0.6  # metres

_MOST_PLACES = 0.8  # an outline that holds this share of the places is the building
_PAPER_SHAPES = (2**0.5, 11 / 8.5, 17 / 11)
_PAPER_TOLERANCE = 0.005
_RECTANGLE_TOLERANCE = 1e-6
_NEAR = 0.02  # to a building, as a share of the drawing's size
_WITHIN_MARGIN = 0.85  # of a sheet
_LEAST_OF_A_SHEET = 0.05  # that a building on it covers


class Outline(NamedTuple):
    """The outer edge of some lines that hang together."""

    filled: Shape
    faces: list[Shape]  # into which its own lines divide it
    inner: list["Outline"]


class Enclosed(NamedTuple):
    """A floor, and how many of each exception were found."""

    shape: Shape
    frames: int
    walls: int
    rooms: int


def find_outlines(shapes: Shapes, scale: Scale) -> list[Outline]:
    """The outermost ones. Ends that miss by no more than the snap count as joined."""
    lines = lines_of(shapes)
    if not len(lines):
        return []
    linework = take_apart(lines)
    streets = flat_streets(linework)
    is_open_end = streets.degrees() == 1
    segments = close_gaps(streets, is_open_end, scale, has_node_ids=False).streets.segments()
    faces = shapely.get_parts(shapely.polygonize([shapely.union_all(segments)]))
    faces_filled = shapely.polygons(shapely.get_exterior_ring(faces))

    # A face's holes are the outlines within it. Each face belongs to the least outline round it.
    holes = [shapely.Polygon(ring) for face in faces for ring in face.interiors]
    filled = np.array([*shapely.get_parts(shapely.union_all(faces_filled)), *holes], dtype=object)
    outlines = [Outline(shape, [], []) for shape in filled]
    outline_of_face = _least_around(shapely.point_on_surface(faces), filled)
    next_hole = len(filled) - len(holes)
    outermost = outlines[:next_hole]
    for face, number in zip(faces, outline_of_face, strict=True):
        outlines[number].faces.append(face)
        outlines[number].inner.extend(outlines[next_hole : next_hole + len(face.interiors)])
        next_hole += len(face.interiors)
    return outermost


def _least_around(points: Shapes, polygons: Shapes) -> list[int]:
    which, around = shapely.STRtree(polygons).query(points, "intersects")
    least = np.zeros(len(points), np.intp)
    largest_first = np.argsort(-shapely.area(polygons)[around], kind="stable")
    least[which[largest_first]] = around[largest_first]  # the last one to be written stays
    return list(least.tolist())


def without_frames(
    outlines: list[Outline], places: Points, scale: Scale
) -> tuple[list[Outline], list[Outline]]:
    """What lies in a sheet's frame or a plot's boundary takes its place. Also gives the frames."""
    kept = []
    frames = []
    waiting = list(outlines)
    while waiting:
        outline = waiting.pop()
        if _is_frame(outline, places, scale):
            margins = [inner for inner in outline.inner if _is_margin(inner, outline)]
            frames += [outline, *margins]
            waiting += [inner for inner in outline.inner if not _is_margin(inner, outline)]
            waiting += [inner for margin in margins for inner in margin.inner]
        else:
            kept.append(outline)
    return kept, frames


def _is_frame(outline: Outline, places: Points, scale: Scale) -> bool:
    if not outline.inner:
        return False
    inner = np.array([each.filled for each in outline.inner], dtype=object)
    if _is_double_line(outline, scale):
        return len(inner) == 1 and _is_frame(outline.inner[0], places, scale)

    if len(places):
        _, holders = shapely.STRtree(inner).query(shapely.points(to_xy(places)), "within")
        most_in_one = np.bincount(holders, minlength=1).max()
        are_near = share_held(shapely.multipolygons(inner), places, _NEAR * scale.size) == 1
        if most_in_one >= _MOST_PLACES * len(places) and are_near:
            return True
    if not _is_shaped_like_paper(outline.filled):
        return False
    building = within_walls(inner, scale)
    share_of_sheet = building.envelope.area / outline.filled.area
    fits_a_sheet = _LEAST_OF_A_SHEET <= share_of_sheet < _WITHIN_MARGIN
    has_margin = any(_is_margin(each, outline) for each in outline.inner)
    return (fits_a_sheet or has_margin) and share_held(
        building, places, _NEAR * scale.size
    ) >= _MOST_PLACES


def _is_margin(inner: Outline, frame: Outline) -> bool:
    """Whether an outline is only the second line of a sheet's frame."""
    fills_it = inner.filled.area >= _WITHIN_MARGIN * frame.filled.area
    return bool(inner.inner and fills_it and _is_shaped_like_paper(frame.filled))


def _is_shaped_like_paper(shape: Shape) -> bool:
    west, south, east, north = shape.bounds
    short, long = sorted((east - west, north - south))
    is_rectangle = shape.area >= short * long * (1 - _RECTANGLE_TOLERANCE)
    fits = (abs(long / short / ratio - 1) <= _PAPER_TOLERANCE for ratio in _PAPER_SHAPES)
    return bool(is_rectangle and any(fits))


def _is_double_line(outline: Outline, scale: Scale) -> bool:
    """Whether all that lies between an outline and those within it is as thin as a wall."""
    widths = mean_width(outline.faces)
    return bool(outline.inner and (widths <= scale.everyday(THICKEST_WALL)).all())


def enclosed_by(
    shapes: Shapes, places: Points, scale: Scale, may_be_framed: bool = True
) -> Enclosed:
    """The floor that some lines enclose. The places, if there are any, settle what is in doubt."""
    buildings = find_outlines(shapes, scale)
    frames: list[Outline] = []
    if may_be_framed:
        buildings, frames = without_frames(buildings, places, scale)
    found = Counter(frames=len(frames))

    floor = []
    waiting = [(outline, True) for outline in buildings]
    while waiting:
        outline, is_floor = waiting.pop()
        if _is_double_line(outline, scale):
            found["walls"] += 1
            waiting += [(inner, is_floor) for inner in outline.inner]
            continue
        if not is_floor and _holds_a_place(outline, places, scale):
            found["rooms"] += 1
            is_floor = True
        if is_floor:
            wide = [f for f in outline.faces if mean_width(f) > scale.everyday(THICKEST_WALL)]
            floor += wide or outline.faces
            found["walls"] += len(outline.faces) - len(wide or outline.faces)
        waiting += [(inner, not is_floor) for inner in outline.inner]
    shape = shapely.union_all(polygons_in(np.array(floor, dtype=object)))
    return Enclosed(shape, found["frames"], found["walls"], found["rooms"])


def _holds_a_place(outline: Outline, places: Points, scale: Scale) -> bool:
    """A place at a hole's edge, as a door is, does not count."""
    inside = shapely.union_all(outline.faces).buffer(-scale.everyday(THICKEST_WALL))
    return bool(covers(inside, places).any())
