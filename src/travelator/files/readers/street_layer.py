"""Streets, as every source of them is read."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from travelator.model.phrases import counted
from travelator.model.source import Source
from travelator.model.types import Column, Floats, Indices

if TYPE_CHECKING:
    from pyproj import CRS


class StreetLayer(NamedTuple):
    """Streets that are made of straight edges, in the user's coordinates."""

    xy: Floats  # first the nodes, and then the bends of curved streets
    node_ids: Column
    edges: Indices  # two rows of `xy` each
    street_of_edge: Indices
    stated_lengths: Floats  # of each street, or NaN
    crs: CRS | None
    crs_is_sure: bool  # sure enough to stand for places that state none
    source: Source


def describe_network(name: str, nodes: int) -> str:
    """For the summary."""
    return f"a network of {counted(nodes, 'node')} from {name}"
