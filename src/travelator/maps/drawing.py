"""The building in a drawing of several layers. Their names tell most, and the places the rest."""

from collections.abc import Iterator
from typing import NamedTuple

import shapely

from travelator.maps.doors import without_door_swings
from travelator.maps.drawn_floor import DrawnFloor, FloorFinder, Layers
from travelator.maps.layer_names import Kind, kind_of, layers_named_as
from travelator.maps.outlines import THICKEST_WALL, find_outlines
from travelator.maps.scale import Scale
from travelator.maps.shapes import lines_of, mean_width, together
from travelator.maps.slivers import close_slivers
from travelator.model.arrays import to_xy
from travelator.model.errors import InputError
from travelator.model.phrases import counted, first_few, plural
from travelator.model.polygons import polygons_in
from travelator.model.source import UNREAD, Source, merge_sources, noting, warning_of
from travelator.model.types import Points, Shape, Shapes

# In metres.
_LARGEST_SYMBOL = 5.0
_SHORTEST_WALL = 2.0

_MOSTLY = 0.8  # of a layer's shapes


class Drawing(NamedTuple):
    """A drawing's lines and fills, and what the user has said of them."""

    name: str
    layers: Layers
    chosen: Layers  # the floor; there are none if the user has not said
    wall_layers: list[str] | None  # None if the user has not said


class Building(NamedTuple):
    """A floor, with the walls that are still to be taken out of it."""

    floor: Shape
    walls: Shapes
    left_out: Shapes
    remarks: Source


def building_in(drawing: Drawing, places: Points, scale: Scale) -> Building:
    """Find the floor and the walls, refuse what is in doubt, and say what was assumed."""
    drawing = _without_symbols(drawing, places, scale)
    layers = drawing.layers
    wall_layers = drawing.wall_layers
    if wall_layers is None:
        named = layers_named_as(Kind.WALLS, layers)
        wall_layers = [layer for layer in named if layer not in drawing.chosen]

    floor = FloorFinder(drawing.name, layers, wall_layers, places, scale).find(drawing.chosen)
    walls = without_door_swings(together(layers[layer] for layer in floor.wall_layers), scale)
    shape = floor.shape
    if len(walls):  # rooms that are drawn one by one meet in their doorways
        shape = close_slivers(shape, polygons_in(shape), scale.everyday(THICKEST_WALL)).shape

    unused = [layer for layer in layers if layer not in (*floor.layers, *floor.wall_layers)]
    remarks = [noting(*floor.notes, *_notes_on_layers(floor, unused))]
    if drawing.wall_layers is None:
        remarks.append(_doubts_about_walls(drawing, floor, unused, scale))
    left_out = lines_of(together(layers[layer] for layer in unused))
    return Building(shape, walls, left_out, merge_sources(remarks))


def _without_symbols(drawing: Drawing, places: Points, scale: Scale) -> Drawing:
    """Without the layers that only mark the places. A user who named one meant it for those."""
    marks = shapely.multipoints(to_xy(places))
    radius = scale.everyday(_LARGEST_SYMBOL) / 2

    def is_kept(layer: str) -> bool:
        if layer in (drawing.wall_layers or ()) or kind_of(layer) in (Kind.WALLS, Kind.FLOOR):
            return True
        shapes = drawing.layers[layer]
        is_small = shapely.minimum_bounding_radius(shapes) <= radius
        return bool((is_small & shapely.dwithin(marks, shapes, radius)).mean() < _MOSTLY)

    layers = {layer: shapes for layer, shapes in drawing.layers.items() if is_kept(layer)}
    chosen = {layer: shapes for layer, shapes in drawing.chosen.items() if layer in layers}
    return drawing._replace(layers=layers, chosen=chosen) if layers else drawing


def _doubts_about_walls(
    drawing: Drawing, floor: DrawnFloor, unused: list[str], scale: Scale
) -> Source:
    """What is drawn on the floor could be rooms, or walls. Refuse it if it is likely walls."""
    layers = drawing.layers
    inside = floor.shape.buffer(-scale.everyday(THICKEST_WALL))
    shapely.prepare(inside)
    suspects = list(floor.layers)
    if not drawing.chosen:
        suspects += layers_named_as(Kind.UNKNOWN, unused)
    crossed = [k for k in suspects if shapely.intersects(inside, lines_of(layers[k])).any()]
    if not crossed:
        return UNREAD

    likely = [] if drawing.chosen else [layer for layer in crossed if floor.layers != [layer]]
    if floor.wall_layers:
        likely = [layer for layer in likely if _has_strips(layers[layer], scale)]
    if likely:
        raise InputError(
            f"Cannot tell whether {first_few(likely)} of {drawing.name} holds walls. Name all the "
            "layers of walls with --walls or, if there are none, the floor's with --layer. "
            f"Its layers are: {first_few(layers, 30)}."
        )
    return warning_of(
        f"People walk across the lines of {first_few(crossed)} in {drawing.name}. If any of those "
        "are walls, name all the layers of walls with --walls."
    )


def _has_strips(shapes: Shapes, scale: Scale) -> bool:
    """Whether some of the lines enclose a long thin strip, as a wall's do."""
    faces = [face for outline in find_outlines(shapes, scale) for face in outline.faces]
    widths = mean_width(faces)
    is_thin = widths <= scale.everyday(THICKEST_WALL)
    is_long = shapely.minimum_bounding_radius(faces) >= scale.everyday(_SHORTEST_WALL) / 2
    is_meant = widths > scale.snap / 2  # and no mere sliver between two rooms
    return bool((is_thin & is_long & is_meant).any())


def _notes_on_layers(floor: DrawnFloor, unused: list[str]) -> Iterator[str]:
    for what, layers in (("floor", floor.layers), ("walls", floor.wall_layers)):
        if layers:
            yield f"Took the {what} from the {plural(len(layers), 'layer')} {first_few(layers)}."
    if unused:
        yield f"Left out {counted(len(unused), 'other layer')}: {first_few(unused)}."
