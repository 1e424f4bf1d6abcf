"""The building in a drawing of several layers. Their names tell most, and the places the rest."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple, TypeAlias

import numpy as np
import shapely

from travelator.maps.outlines import (
    THICKEST_WALL,
    Enclosed,
    enclosed_by,
    find_outlines,
    lines_of,
    without_frames,
)
from travelator.maps.scale import Scale
from travelator.maps.walls import within_walls
from travelator.model.arrays import to_xy
from travelator.model.errors import InputError
from travelator.model.phrases import counted, first_few, plural
from travelator.model.source import Source
from travelator.model.types import Points, Shape, Shapes

Layers: TypeAlias = Mapping[str, Shapes]

# In English, German, French, Spanish and Portuguese. They are tried in this order.
_NAMES = {
    "annotation": "frame border title titleblock ttlb sheet viewport dim dimension text anno "
    "annotation defpoints grid axis axes rahmen plankopf cartouche",
    "walls": "wall partition column cols pillar obstacle void hole wand wände waende stütze "
    "stützen mur cloison poteau poteaux pared paredes muro parede pilar",
    "floor": "floor flor walkable walkablearea outline footprint slab building boden grundriss "
    "umriss sol plancher contour suelo piso planta",
}
_WORD = re.compile(r"[^\W\d_]+")
_LARGEST_SYMBOL = 5.0  # metres
_MOST = 0.8  # of a layer's shapes
_LEAST_SHARE_OF_WALLED = 0.5  # with less floor than this within the walls, they are the outline


class Drawing(NamedTuple):
    """A drawing's lines and fills, and what the user has said of them."""

    name: str
    layers: Layers
    chosen: Layers  # the floor; there are none if the user has not said
    wall_layers: list[str] | None  # None if the user has not said


class _Roles(NamedTuple):
    floor: Layers  # by the user's word or by name; there may be none
    walls: list[str]
    others: Layers  # all that could be floor
    is_floor_chosen: bool
    are_walls_known: bool


class Building(NamedTuple):
    """A floor, with the walls that are still to be taken out of it."""

    floor: Shape
    walls: Shapes
    left_out: Shapes
    remarks: Source


def building_in(drawing: Drawing, places: Points, scale: Scale) -> Building:
    """Sort the layers, find what the floor's layers enclose, and say what was assumed."""
    roles = _sort_layers(drawing, places, scale)
    walls = _together(drawing.layers[layer] for layer in roles.walls)
    notes = []
    floor_layers = roles.floor
    if not floor_layers:
        floor_layers, has_frame = _within_any_frame(roles.others, walls, places, scale)
        if has_frame:
            notes.append("Left out the frame round the building.")

    enclosed = _enclosed_by_layer(floor_layers, places, scale)
    floor = shapely.union_all([found.shape for found in enclosed.values()])
    if not (roles.is_floor_chosen or roles.are_walls_known):
        _refuse_doubt(drawing.name, floor, roles.others, enclosed, scale)
    if len(walls) and not roles.floor:
        walled = _walled_in(walls, places, scale)
        if floor.intersection(walled).area < _LEAST_SHARE_OF_WALLED * walled.area:
            floor = floor.union(walled)
            notes.append("Took all that the walls go round for floor.")
    if not floor.area:
        raise InputError(
            f"The floor plan is empty: the lines of {drawing.name} enclose no area. Close the "
            f"outline, or raise --snap. Its layers are: {first_few(drawing.layers, 20)}."
        )

    used = list(enclosed)
    unused = [layer for layer in drawing.layers if layer not in (*used, *roles.walls)]
    notes += _notes_on_layers(used, roles.walls, unused)
    notes += _notes_on_outlines(enclosed.values())
    warnings = []
    if not roles.are_walls_known:
        crossed = [layer for layer in used if _has_lines_inside(floor, floor_layers[layer], scale)]
        warnings = [
            f"People walk across the lines inside the outline of {drawing.name}. If those are "
            f"walls, pass --walls {layer}."
            for layer in crossed[:1]
        ]
    left_out = lines_of(_together(drawing.layers[layer] for layer in unused))
    return Building(floor, walls, left_out, Source(warnings=tuple(warnings), notes=tuple(notes)))


def _sort_layers(drawing: Drawing, places: Points, scale: Scale) -> _Roles:
    layers = drawing.layers
    chosen = {
        layer: shapes
        for layer, shapes in drawing.chosen.items()
        if not _are_symbols(shapes, places, scale)  # then it was named for the places
    }
    walls = drawing.wall_layers
    if walls is None:
        walls = [layer for layer in layers_named_as("walls", layers) if layer not in chosen]

    rest = {
        layer: shapes
        for layer, shapes in layers.items()
        if layer not in walls and not _are_symbols(shapes, places, scale)
    }
    others = {layer: rest[layer] for layer in rest if _kind_by_name(layer) != "annotation"}
    if not (others or walls):
        others = rest
    named = [
        layer for layer in layers_named_as("floor", others) if find_outlines(others[layer], scale)
    ]
    floor = chosen or {layer: others[layer] for layer in named}
    return _Roles(
        floor, walls, others, bool(chosen), bool(walls) or drawing.wall_layers is not None
    )


def _are_symbols(shapes: Shapes, places: Points, scale: Scale) -> bool:
    """Whether the shapes only mark the places."""
    marks = shapely.multipoints(to_xy(places))
    size = scale.everyday(_LARGEST_SYMBOL)
    is_small = shapely.minimum_bounding_radius(shapes) <= size / 2
    return bool((is_small & shapely.dwithin(marks, shapes, size)).mean() >= _MOST)


def _enclosed_by_layer(layers: Layers, places: Points, scale: Scale) -> dict[str, Enclosed]:
    """If no layer encloses anything alone, an outline may run over several."""
    enclosed = {layer: enclosed_by(shapes, places, scale) for layer, shapes in layers.items()}
    enclosed = {layer: found for layer, found in enclosed.items() if not found.shape.is_empty}
    if enclosed or len(layers) < 2:
        return enclosed
    return dict.fromkeys(layers, enclosed_by(_together(layers.values()), places, scale))


def layers_named_as(kind: str, layers: Iterable[str]) -> list[str]:
    """Those whose names say that they are "walls" or "floor"."""
    return [layer for layer in dict.fromkeys(layers) if _kind_by_name(layer) == kind]


def _kind_by_name(layer: str) -> str | None:
    words = _WORD.findall(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", layer).lower())
    words += [word.removesuffix("s") for word in words]
    return next((kind for kind, names in _NAMES.items() if set(names.split()) & set(words)), None)


def _together(groups: Iterable[Shapes]) -> Shapes:
    return np.concatenate([np.empty(0, dtype=object), *groups])


def _within_any_frame(
    layers: Layers, walls: Shapes, places: Points, scale: Scale
) -> tuple[Layers, bool]:
    """The layers without any frame round them all, and whether there was one."""
    outermost = find_outlines(_together([*layers.values(), walls]), scale)
    buildings = without_frames(outermost, places, scale)
    inside = shapely.union_all([outline.filled for outline in buildings]).buffer(scale.snap)
    if all(inside.covers(outline.filled) for outline in outermost):
        return layers, False
    shapely.prepare(inside)
    lines = {layer: lines_of(shapes) for layer, shapes in layers.items()}
    return {layer: own[shapely.intersects(inside, own)] for layer, own in lines.items()}, True


def _walled_in(walls: Shapes, places: Points, scale: Scale) -> Shape:
    """Where all is drawn on the walls' layer, a frame is among them."""
    kept, _ = _within_any_frame({"": walls}, walls[:0], places, scale)
    return within_walls(kept[""], scale)


def _has_lines_inside(floor: Shape, shapes: Shapes, scale: Scale) -> bool:
    inside = floor.buffer(-scale.everyday(THICKEST_WALL))
    shapely.prepare(inside)
    return bool(shapely.intersects(inside, lines_of(shapes)).any())


def _refuse_doubt(
    name: str, floor: Shape, layers: Layers, enclosed: dict[str, Enclosed], scale: Scale
) -> None:
    """What one layer draws on another's floor could be rooms, or walls."""
    inside = [layer for layer in layers if _has_lines_inside(floor, layers[layer], scale)]
    if not inside or len({*inside, *enclosed}) == 1:
        return
    raise InputError(
        f"Cannot tell which layers of {name} are walls. Name those with --walls or, if there are "
        f"none, name the floor's layer with --layer. Its layers are: {first_few(layers, 30)}."
    )


def _notes_on_layers(floor: list[str], walls: list[str], unused: list[str]) -> Iterator[str]:
    if floor:
        yield f"Took the floor from the {plural(len(floor), 'layer')} {first_few(floor)}."
    if walls:
        yield f"Took the walls from the {plural(len(walls), 'layer')} {first_few(walls)}."
    if unused:
        yield f"Left out {counted(len(unused), 'other layer')}: {first_few(unused)}."


def _notes_on_outlines(found: Iterable[Enclosed]) -> Iterator[str]:
    frames, walls, rooms = np.sum([(0, 0, 0), *(each[1:] for each in found)], axis=0).tolist()
    if frames:
        yield f"Left out {counted(frames, 'frame')} round the building."
    if walls:
        yield f"Took {counted(walls, 'thin strip')} between two lines for wall."
    if rooms:
        yield f"Took {counted(rooms, 'inner outline')} with a place in it for a room, not a hole."
