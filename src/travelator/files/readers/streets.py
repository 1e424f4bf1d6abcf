"""Read a street network. Importing this module imports Shapely."""

import os
from pathlib import Path

import numpy as np
import shapely

from travelator.files.columns.geometry import LINE, read_geometries
from travelator.files.columns.numbers import read_numbers
from travelator.files.columns.system import system_of_layer
from travelator.files.formats.source import read_table
from travelator.files.options import Layer
from travelator.files.readers.street_graph import read_graphml, streets_of_graph
from travelator.files.readers.street_layer import StreetLayer, describe_network
from travelator.files.reading import Reading
from travelator.files.table import Table
from travelator.model.arrays import to_points, to_xy
from travelator.model.errors import InputError
from travelator.model.types import CrsLike, Floats, TableLike


def read_streets(source: TableLike, layer: Layer = None, crs: CrsLike = None) -> StreetLayer:
    """From a graph, a GraphML file, or a layer of lines. `crs` is for a source that states none."""
    if hasattr(source, "adj"):
        return streets_of_graph("the graph", source, crs)
    if isinstance(source, str | os.PathLike) and Path(source).suffix.lower() == ".graphml":
        return read_graphml(Path(source), crs)
    return _streets_of_lines(read_table(source, "network", {"layer": layer}), crs)


def _streets_of_lines(table: Table, crs: CrsLike) -> StreetLayer:
    """Every vertex is a node, and lines are joined where they share one."""
    if table.conventions.has_osm_tags and "highway" in table.columns:
        table = table.only(table.texts("highway") != "")
    reading = Reading(table, {}, may_drop_rows=False)
    shapes = read_geometries(reading) if len(table) else None
    is_line = (shapely.get_dimensions(shapes) == LINE) & ~shapely.is_empty(shapes)
    if shapes is None or not is_line.any():
        raise InputError(
            f"{table.name} holds no lines. Give the network as GraphML, or as a layer of lines."
        )
    reading.skip(~is_line, "with no line")
    stated_lengths = _stated_lengths(reading)[is_line]

    parts, street_of_part = shapely.get_parts(shapes[is_line], return_index=True)
    vertices, part_of_vertex = shapely.get_coordinates(parts, return_index=True)
    system = system_of_layer(reading, vertices, crs)
    nodes, node_of_vertex = np.unique(to_points(vertices), return_inverse=True)
    tails = np.flatnonzero(part_of_vertex[:-1] == part_of_vertex[1:])
    return StreetLayer(
        xy=to_xy(nodes),
        node_ids=np.arange(len(nodes)),
        edges=np.column_stack([node_of_vertex[tails], node_of_vertex[tails + 1]]),
        street_of_edge=street_of_part[part_of_vertex[tails]],
        stated_lengths=stated_lengths,
        crs=system.crs,
        crs_is_sure=system.is_sure,
        source=reading.source(describe_network(table.name, len(nodes))),
    )


def _stated_lengths(reading: Reading) -> Floats:
    """For each row, the number in its column "length", or NaN."""
    table = reading.table
    column = table.column_named("length")
    if column is None:
        return np.full(len(table), np.nan)
    numbers = read_numbers(reading, [table.columns[column]])
    lengths = numbers.values[:, 0]
    is_sound = numbers.is_empty[:, 0] | (np.isfinite(lengths) & (lengths >= 0))
    is_broken = reading.kept & ~is_sound
    if is_broken.any():
        raise InputError(
            f"{table.name}: the length is negative or not a number in "
            f"{table.list_rows(is_broken)}. Mend it."
        )
    return lengths
