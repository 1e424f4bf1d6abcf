"""The floor in a drawing whose layers of walls are known. It is the first of these that there is:

1. what the user's own choice of layers encloses;
2. what the layers that are named as a floor enclose, unless that is only a part of the building;
3. what the walls go round, if the places lie in it;
4. what the unknown layers enclose or, if they turn out to be walls, go round.
"""

from collections.abc import Mapping
from itertools import combinations
from typing import NamedTuple, TypeAlias

import shapely

from travelator.maps.doors import within_walls
from travelator.maps.frames import lines_within_frames
from travelator.maps.layer_names import Kind, kind_of, layers_named_as
from travelator.maps.outlines import THICKEST_WALL, enclosed_by
from travelator.maps.scale import Scale
from travelator.maps.shapes import filled, mean_width, share_held, together
from travelator.model.errors import InputError
from travelator.model.phrases import counted, first_few
from travelator.model.polygons import polygons_in
from travelator.model.types import Points, Shape, Shapes

Layers: TypeAlias = Mapping[str, Shapes]

# Shares.
_MOST_PLACES = 0.8
_MOST_OF_THE_WALLED = 0.5  # a floor that covers less of what the walls go round is only a part
_LEAST_OF_A_PLOT = 0.25  # walls round less of an outline than this are only something in it
_SAME_BUILDING = 0.9  # of two outlines' area, which they then share
_SAME_GROUND = 0.5  # two floors that overlap by more than this are two levels

_FRAME_NOTE = "Left out the frame round the building."


class DrawnFloor(NamedTuple):
    """A floor, and how it was found."""

    shape: Shape
    layers: list[str]  # none if it is what the walls go round
    wall_layers: list[str]
    notes: list[str]


class FloorFinder:
    """`name` is the drawing's. With no places, every outline is taken to hold them."""

    def __init__(
        self, name: str, layers: Layers, wall_layers: list[str], places: Points, scale: Scale
    ) -> None:
        self._name = name
        self._layers = layers
        self._wall_layers = wall_layers
        self._others = {layer: layers[layer] for layer in layers if layer not in wall_layers}
        self._places = places
        self._scale = scale
        self._wall_width = scale.everyday(THICKEST_WALL)

    def find(self, chosen: Layers) -> DrawnFloor:
        """`chosen` is the user's own choice, if they made one."""
        if chosen:
            floor = self._enclosed_by(chosen)
            found = floor if floor.layers else None
        else:
            walled = self._within({layer: self._layers[layer] for layer in self._wall_layers})
            found = self._named_floor(walled) or self._unnamed_floor(walled)
        if found is None:
            raise InputError(
                f"Cannot find the floor of {self._name}: its lines enclose no area that holds the "
                "places. Close the outline, add the layers that close it to --walls, or name the "
                f"floor's own with --layer. Its layers are: {first_few(self._layers, 30)}."
            )
        return found

    def _named_floor(self, walled: DrawnFloor) -> DrawnFloor | None:
        names = layers_named_as(Kind.FLOOR, self._others)
        layers = {layer: self._others[layer] for layer in names}
        # Its shape alone does not make a frame of what is called a floor.
        floor = self._enclosed_by(layers, may_be_framed=len(self._places) > 0)
        if not floor.layers:
            return None
        shared_area = floor.shape.intersection(walled.shape).area
        is_whole = shared_area >= _MOST_OF_THE_WALLED * walled.shape.area
        if self._holds_places(walled) and not (is_whole and self._holds_places(floor)):
            return None
        self._refuse_several_levels({layer: layers[layer] for layer in floor.layers})
        return floor

    def _unnamed_floor(self, walled: DrawnFloor) -> DrawnFloor | None:
        unknown = {k: shapes for k, shapes in self._others.items() if kind_of(k) is not Kind.OTHER}
        if not (unknown or self._holds_places(walled)):
            unknown = self._others
        unframed, has_frame = lines_within_frames(unknown, self._places, self._scale)
        floor = self._enclosed_by(unframed)
        if has_frame:
            floor.notes.insert(0, _FRAME_NOTE)

        if self._holds_places(walled) and self._is_better(walled, floor):
            return walled
        if self._holds_places(floor):
            return floor
        if self._wall_layers:
            return None
        if self._is_wide(floor):  # the places stand outside it, as gates may
            return floor
        walled = self._within(unknown)
        return walled if self._holds_places(walled) else None

    def _is_better(self, walled: DrawnFloor, floor: DrawnFloor) -> bool:
        """Whether an outline beside the walls is only a room, or else a plot's boundary."""
        outline = filled(floor.shape)
        if _overlap(outline, walled.shape) >= _SAME_BUILDING:  # then it knows best of any holes
            return False
        if not len(self._places):
            return bool(walled.shape.area >= _LEAST_OF_A_PLOT * outline.area)
        return self._share_held(walled) >= self._share_held(floor)

    def _enclosed_by(self, layers: Layers, may_be_framed: bool = True) -> DrawnFloor:
        """What each layer encloses or, if none encloses anything alone, what they do together."""
        how = (self._places, self._scale, may_be_framed)
        by_layer = {layer: enclosed_by(shapes, *how) for layer, shapes in layers.items()}
        used = [layer for layer, each in by_layer.items() if not each.shape.is_empty]
        found = [by_layer[layer] for layer in used]
        if not used and len(layers) > 1:
            found = [enclosed_by(together(layers.values()), *how)]
            used = [] if found[0].shape.is_empty else list(layers)

        notes = []
        if any(each.frames for each in found):
            notes.append(_FRAME_NOTE)
        walls = sum(each.walls for each in found)
        if walls:
            notes.append(f"Took {counted(walls, 'thin strip')} between two lines for wall.")
        rooms = sum(each.rooms for each in found)
        if rooms:
            notes.append(f"Took {counted(rooms, 'inner outline')} with a place in it for a room.")
        shape = shapely.union_all([each.shape for each in found])
        return DrawnFloor(shape, used, self._wall_layers, notes)

    def _within(self, walls: Layers) -> DrawnFloor:
        unframed, has_frame = lines_within_frames(walls, self._places, self._scale)
        notes = ["Took all that the walls go round for floor."]
        if has_frame:
            notes.insert(0, _FRAME_NOTE)
        shape = within_walls(together(unframed.values()), self._scale)
        return DrawnFloor(shape, [], list(walls), notes)

    def _holds_places(self, floor: DrawnFloor) -> bool:
        return self._is_wide(floor) and self._share_held(floor) >= _MOST_PLACES

    def _share_held(self, floor: DrawnFloor) -> float:
        return share_held(floor.shape, self._places, self._wall_width)

    def _is_wide(self, floor: DrawnFloor) -> bool:
        """Whether it is more than walls."""
        return bool((mean_width(polygons_in(floor.shape)) > self._wall_width).any())

    def _refuse_several_levels(self, layers: Layers) -> None:
        if len(layers) < 2:
            return
        shapes = {layer: self._enclosed_by({layer: own}).shape for layer, own in layers.items()}
        for first, second in combinations(layers, 2):
            if _overlap(shapes[first], shapes[second]) > _SAME_GROUND:
                raise InputError(
                    f"The layers {first} and {second} of {self._name} both draw a floor on the "
                    "same ground. Choose one with --layer, and its walls with --walls."
                )


def _overlap(one: Shape, other: Shape) -> float:
    """The share of two shapes' area that they have in common."""
    return float(one.intersection(other).area / (one.union(other).area or 1))
