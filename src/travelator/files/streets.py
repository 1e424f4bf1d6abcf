"""Read a street network: a graph, a GraphML file, or a layer of lines."""

import io
import os
import re
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely

from ..model.crs import WGS84, parse_crs
from ..model.demand import Source
from ..model.errors import InputError, counted, require
from ..model.types import Floats, Indices, to_points, to_xy
from .columns import geometries, parse_numbers
from .encoding import bare_xml, decode
from .formats import read_table, reading
from .limits import check_size, xml_root
from .shapes import layer_crs
from .table import Options, Sieve, Table
from .values import text, texts


class StreetLayer(NamedTuple):
    """Straight edges. The nodes come first in `xy`, one for each of `ids`, and the bends of curved streets after."""

    xy: Floats
    ids: Any
    edges: Indices
    lines: Indices  # the street that each edge is a part of
    lengths: Floats  # of each street as stated, or NaN
    crs: Any
    source: Source
    sure: bool = True  # of `crs`


def read_streets(source: Any, layer: Any = None, crs: Any = None) -> StreetLayer:
    if isinstance(source, StreetLayer):
        return source
    if hasattr(source, "adj"):
        return _of_graph("the graph", source, crs, ())
    if isinstance(source, str | os.PathLike) and (path := Path(source)).suffix.lower() == ".graphml":
        networkx = require("networkx", "network", "Reading GraphML")
        with reading(str(path)):
            check_size(path.name, path.stat().st_size)
            xml_root(path.name, data := bare_xml(decode(path.name, path.read_bytes(), None)[0]))
            return _of_graph(path.name, networkx.read_graphml(io.BytesIO(data)), crs, (path.resolve(),))
    return _of_lines(read_table(source, "network", {"layer": layer}), crs)


def _described(name: str, nodes: int) -> str:
    return f"a network of {counted(nodes, 'node')} from {name}"


def _position(name: str, node: Any, data: dict[str, Any]) -> tuple[float, float]:
    keys = next((keys for keys in (("x", "y"), ("lon", "lat")) if set(keys) <= data.keys()), None)
    try:
        x, y = map(
            float, (data[key] for key in keys) if keys else data.get("pos", node if isinstance(node, tuple) else ())
        )
    except (TypeError, ValueError):
        x = y = np.nan
    if not np.isfinite(x + y):
        raise InputError(f"Node {node!r} of {name} has no position. Give every node finite x and y attributes.")
    return x, y


def _length(name: str, u: Any, v: Any, stated: Any) -> float:
    try:
        length = float(text(stated) or "nan")
    except ValueError:
        length = -1
    if length < 0 or length == np.inf:
        raise InputError(
            f"The edge from {u!r} to {v!r} of {name} has the length {stated!r}. Give a number, not negative."
        )
    return length


def _of_graph(name: str, graph: Any, crs: Any, paths: tuple[Path, ...]) -> StreetLayer:
    if not graph.number_of_edges():
        raise InputError(f"There are no edges in {name}. Give a network with streets.")
    index = {node: k for k, node in enumerate(graph)}
    xy = [_position(name, node, data) for node, data in graph.nodes(data=True)]
    streets: dict[tuple[Any, ...], float] = {}  # by ends and bends, so that an edge and its reverse are one
    for u, v, data in graph.edges(data=True):
        a, b, length = index[u], index[v], _length(name, u, v, data.get("length"))
        bends: tuple[Any, ...] = ()
        if (line := data.get("geometry")) is not None:
            points = shapely.get_coordinates(
                shapely.from_wkt(line, on_invalid="ignore") if isinstance(line, str) else line
            )
            if len(points) > 2:
                points = points[::-1] if np.hypot(*(points[0] - xy[a])) > np.hypot(*(points[-1] - xy[a])) else points
                bends = tuple(map(tuple, points[1:-1].tolist()))
        key = min((a, b, bends), (b, a, bends[::-1]))
        streets[key] = length if key not in streets else np.fmin(streets[key], length)
    edges: list[tuple[int, int, int]] = []
    for line, (a, b, bends) in enumerate(streets):
        chain = [a, *range(len(xy), len(xy) + len(bends)), b]
        edges += zip(chain, chain[1:], [line] * len(chain), strict=False)
        xy += bends
    table = np.array(edges, dtype=np.intp)
    ids = np.fromiter((node if isinstance(node, int | str) else str(node) for node in graph), dtype=object)
    crs = (
        graph.graph.get("crs")
        or crs
        or (None if "x" in (data := graph.nodes[next(iter(graph))]) or "lon" not in data else WGS84)
    )
    if isinstance(crs, str):  # old OSMnx files write {'init': 'epsg:4326'} or +init=epsg:4326
        crs = found[0] if "init" in crs and (found := re.search(r"epsg:\d+", crs, re.I)) else crs
    source = Source(_described(name, len(ids)), (), paths)
    return StreetLayer(
        np.array(xy), ids, table[:, :2], table[:, 2], np.array(list(streets.values())), parse_crs(crs), source
    )


def _of_lines(table: Table, crs: Any) -> StreetLayer:
    """Every vertex is a node, and lines are joined where they share one."""
    options: Options = {}
    if table.format == "osm" and "highway" in table.columns:
        table.keep(texts(table.columns["highway"]) != "")
    sieve = Sieve(table, options, droppable=False)
    shapes = geometries(sieve) if len(table) else None
    if shapes is None or not (lines := (shapely.get_dimensions(shapes) == 1) & ~shapely.is_empty(shapes)).any():
        raise InputError(f"{table.name} holds no lines. Give the network as GraphML, or as a layer of lines.")
    sieve.skip(~lines, "with no line")
    lengths = np.full(len(table), np.nan)
    if column := table.has("length"):
        values, empty, _ = parse_numbers(table, [table.columns[column]], options)
        lengths = values[:, 0]
        bad = ~empty[:, 0] & ~(np.isfinite(lengths) & (lengths >= 0)) & lines
        if bad.any():
            raise InputError(f"{table.name}: the length is negative or not a number in {table.numbered(bad)}. Mend it.")
    parts, owner = shapely.get_parts(shapes[lines], return_index=True)
    xy, part = shapely.get_coordinates(parts, return_index=True)
    crs, sure = layer_crs(table, xy, crs)
    nodes, node = np.unique(to_points(xy), return_inverse=True)
    joined = np.flatnonzero(part[1:] == part[:-1])
    edges = np.column_stack([node[joined], node[joined + 1]])
    source = table.source(_described(table.name, len(nodes)))
    return StreetLayer(
        to_xy(nodes), np.arange(len(nodes)), edges, owner[part[joined]], lengths[lines], crs, source, sure
    )
