"""Streets, as every source of them is read."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from travelator.files.cells import cell_text
from travelator.maps.lengths import StatedLengths
from travelator.maps.streets import Linework
from travelator.model.errors import InputError
from travelator.model.phrases import counted
from travelator.model.source import Source
from travelator.model.types import Column, Floats, Indices, Shapes
from travelator.model.units import LENGTH, Parsed, parse_amount

if TYPE_CHECKING:
    from pyproj import CRS

NO_SHAPES: Shapes = np.empty(0, dtype=object)
NO_LAYERS: Floats = np.empty(0)


class StreetLayer(NamedTuple):
    """Streets in the user's coordinates. Each line of the linework is a street."""

    linework: Linework
    nodes: Indices  # the linework's that may be places and links' ends, as against mere bends
    node_ids: Column
    stated_lengths: StatedLengths
    layers: Floats  # of each street
    crs: CRS | None
    crs_is_sure: bool  # sure enough to stand for places that state none
    source: Source
    has_node_ids: bool = True  # then the source has said which lines meet
    is_graph: bool = True  # then it is walked as it is given
    squares: Shapes = NO_SHAPES
    square_layers: Floats = NO_LAYERS
    left_out: Shapes = NO_SHAPES
    drawing_unit: str | None = None


def describe_network(name: str, nodes: int) -> str:
    """For the summary."""
    return f"a network of {counted(nodes, 'node')} from {name}"


def parse_length(cell: object) -> Parsed | None:
    """A number, or one with a unit as in "200 m". NaN if the cell is empty, and None if broken."""
    text = cell_text(cell)
    if not text or text.lower() == "nan":
        return Parsed(math.nan, has_unit=False)
    try:
        length = Parsed(float(text), has_unit=False)
    except ValueError:
        try:
            length = parse_amount(text, LENGTH, "length")
        except InputError:
            return None
    return length if 0 <= length.value < math.inf else None
