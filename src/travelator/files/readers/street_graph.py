"""Streets between named nodes: a NetworkX or OSMnx graph, GraphML, or tables of nodes and edges."""

import math
import re
from collections.abc import Callable, Hashable, Sequence
from itertools import chain
from typing import NamedTuple, TypeAlias

import numpy as np
import shapely

from travelator.files.columns.geometry import read_geometries
from travelator.files.formats.source import read_table
from travelator.files.options import Options
from travelator.files.readers.street_layer import StreetLayer, describe_network, parse_length
from travelator.files.readers.street_lines import stated_lengths_in
from travelator.files.readers.trips_by_id import JoinedRows, join_by_id
from travelator.files.reading import Reading
from travelator.files.table import Table
from travelator.files.where import Condition, rows_where
from travelator.maps.lengths import StatedLengths
from travelator.maps.streets import Linework
from travelator.model.crs import WGS84, parse_crs
from travelator.model.errors import InputError
from travelator.model.phrases import counted, first_few
from travelator.model.places import id_of, source_of
from travelator.model.source import Source, merge_sources, noting
from travelator.model.types import Column, CrsLike, Indices, Json, NetworkxGraph, Shape, TableLike
from travelator.model.units import Parsed

XY: TypeAlias = tuple[float, float]
Bends: TypeAlias = tuple[XY, ...]

_NO_LENGTH = Parsed(math.nan, has_unit=False)


class _Edges(NamedTuple):
    """A column for each fact, since a city has very many."""

    ends: Indices  # (edge, end): the rows of its two nodes
    lengths: StatedLengths
    lines: Sequence[Shape | None]


class _Streets(NamedTuple):
    """An edge and its reverse are one street."""

    ends: Indices
    lengths: StatedLengths
    bends: list[Bends]


def streets_of_graph(
    name: str, graph: NetworkxGraph, where: list[Condition], crs: CrsLike, source: Source
) -> StreetLayer:
    """What a node or an edge does not state is as in GraphML's defaults."""
    if not graph.number_of_edges():
        raise InputError(f"There are no edges in {name}. Give a network with streets.")
    node_default = graph.graph.get("node_default", {})
    edge_default = graph.graph.get("edge_default", {})
    row_of = {node: row for row, node in enumerate(graph)}
    tails, heads, attributes = [], [], []
    for tail, head, data in graph.edges(data=True):
        tails.append(row_of[tail])
        heads.append(row_of[head])
        attributes.append(edge_default | data if edge_default else data)
    rows = _rows_where(name, attributes, where)
    if len(rows) < len(attributes):
        left_out = counted(len(attributes) - len(rows), "edge")
        source = merge_sources([source, noting(f"Left out {left_out} by --network-where.")])

    nodes = list(graph)
    ends = np.column_stack([tails, heads])[rows]
    edges = _checked_edges(name, nodes, ends, [attributes[row] for row in rows])
    of_nodes = [node_default | data if node_default else data for data in graph.nodes.values()]

    def position_of(row: int) -> XY:
        return position_of_node(name, nodes[row], of_nodes[row])

    crs = crs_of_graph(graph.graph.get("crs") or crs, first_node=of_nodes[0])
    ids = np.fromiter(map(_saveable_id, nodes), dtype=object)
    return _streets_between(name, ids, edges, position_of, crs, source)


def join_edges(table: Table, nodes: TableLike, options: Options) -> tuple[Reading, JoinedRows]:
    """The edges name their two nodes as trips do, or in the columns u and v."""
    if "u" in table.columns and "v" in table.columns:
        options = options | {"origin": "u", "destination": "v"}
    if not len(table):
        raise InputError(f"There are no edges in {table.name}. Give a network with streets.")
    node_options = options | {"where": None, "layer": options.get("layer") or ()}
    if isinstance(options.get("layer"), str):
        node_options["layer"] = [str(options.get("layer"))]
    reading = Reading(table, options, may_drop_rows=False)
    joined = join_by_id(reading, read_table(nodes, "places", node_options), "edges", "nodes")
    if joined.places.xy.ndim == 1:
        raise InputError("The nodes lie on a line. Give them x and y.")
    return reading, joined


def streets_of_tables(table: Table, nodes: TableLike, options: Options) -> StreetLayer:
    """From a table of edges and one of nodes."""
    reading, joined = join_edges(table, nodes, options)
    places = joined.places
    lengths = stated_lengths_in(reading)
    lines = read_geometries(reading)
    rows = np.flatnonzero(reading.kept)
    edges = _Edges(
        ends=np.column_stack([joined.origins, joined.destinations])[rows],
        lengths=StatedLengths(lengths.values[rows], lengths.in_metres[rows]),
        lines=[None] * len(rows) if lines is None else lines[rows].tolist(),
    )
    positions = [(x, y) for x, y in places.xy.tolist()]
    ids = np.fromiter((id_of(places, row) for row in range(len(places))), dtype=object)
    source = merge_sources([reading.source(), source_of(places)])
    return _streets_between(table.name, ids, edges, positions.__getitem__, places.crs, source)


def _saveable_id(node: Hashable) -> object:
    """A node's id as a plan can save it."""
    return node if isinstance(node, int | str) else str(node)


def _streets_between(
    name: str,
    ids: Column,
    edges: _Edges,
    position_of: Callable[[int], XY],
    crs: CrsLike,
    source: Source,
) -> StreetLayer:
    """A node with no edge is left out."""
    in_use, ends = np.unique(edges.ends, return_inverse=True)
    strays = np.delete(ids, in_use).tolist()
    if strays:
        note = f"Left out {counted(len(strays), 'node')} with no street: {first_few(strays)}."
        source = merge_sources([source, noting(note)])
    xy = list(map(position_of, in_use.tolist()))
    streets = _streets_of(edges._replace(ends=ends), xy)
    return StreetLayer(
        _linework_of(streets, xy),
        nodes=np.arange(len(in_use)),
        node_ids=ids[in_use],
        stated_lengths=streets.lengths,
        layers=np.zeros(len(streets.ends)),
        crs=parse_crs(crs),
        crs_is_sure=True,
        source=source._replace(text=describe_network(name, len(in_use))),
    )


def _streets_of(edges: _Edges, xy: list[XY]) -> _Streets:
    """Each runs from its lower node, has its least stated length, and stands where it first did."""
    number_of: dict[Bends, int] = {(): 0}
    shapes = np.zeros(len(edges.ends), dtype=np.intp)
    for row, line in enumerate(edges.lines):
        if line is not None:
            first, last = edges.ends[row].tolist()
            bends = _bends_of(line, start=xy[first])
            _, bends = min((first, bends), (last, bends[::-1]))
            shapes[row] = number_of.setdefault(bends, len(number_of))
    ends = np.sort(edges.ends, axis=1)

    order = np.lexsort((edges.lengths.values, shapes, *ends.T))  # NaN comes last
    keys = np.column_stack([ends, shapes])[order]
    starts = np.flatnonzero(np.diff(keys, axis=0, prepend=-1).any(axis=1))
    first_rows = np.minimum.reduceat(order, starts)
    kept = order[starts][np.argsort(first_rows)]
    lengths = StatedLengths(edges.lengths.values[kept], edges.lengths.in_metres[kept])
    distinct_bends = list(number_of)
    return _Streets(ends[kept], lengths, [distinct_bends[shape] for shape in shapes[kept].tolist()])


def _linework_of(streets: _Streets, xy: list[XY]) -> Linework:
    """The bends follow the nodes, street by street."""
    vertices = np.array([*xy, *chain.from_iterable(streets.bends)])
    bends = np.arange(len(xy), len(vertices))
    bend_counts = np.array([len(each) for each in streets.bends])
    bends_so_far = np.cumsum(bend_counts)
    tails = np.insert(bends, bends_so_far - bend_counts, streets.ends[:, 0])
    heads = np.insert(bends, bends_so_far, streets.ends[:, 1])
    return Linework(
        xy=vertices,
        heights=np.full(len(vertices), np.nan),
        edges=np.column_stack([tails, heads]),
        line_of_edge=np.repeat(np.arange(len(bend_counts)), bend_counts + 1),
        is_line_end=np.arange(len(vertices)) < len(xy),
    )


def _bends_of(line: Shape, start: XY) -> Bends:
    """The inner vertices of an edge's geometry, in order from the end that is at `start`."""
    vertices = [(x, y) for x, y in shapely.get_coordinates(line).tolist()]
    if vertices and math.dist(vertices[0], start) > math.dist(vertices[-1], start):
        vertices.reverse()
    return tuple(vertices[1:-1])


def _rows_where(name: str, attributes: list[Json], where: list[Condition]) -> list[int]:
    keys = {key for data in attributes for key in data} if where else set()
    columns = {
        str(key): np.fromiter((data.get(key) for data in attributes), object) for key in keys
    }
    table = Table(name, columns, np.arange(len(attributes)))
    return list(rows_where(table, where, "--network-where").row_numbers.tolist())


def _checked_edges(
    name: str, nodes: Sequence[Hashable], ends: Indices, attributes: list[Json]
) -> _Edges:
    def subject(row: int) -> str:
        tail, head = ends[row].tolist()
        return f"The edge from {nodes[tail]!r} to {nodes[head]!r} of {name}"

    lengths = StatedLengths(np.full(len(ends), np.nan), np.zeros(len(ends), dtype=bool))
    for row, data in enumerate(attributes):
        length = parse_length(data["length"]) if "length" in data else _NO_LENGTH
        if length is None:
            raise InputError(
                f"{subject(row)} has the length {data['length']!r}. Give a number, not negative."
            )
        lengths.values[row], lengths.in_metres[row] = length

    stated = [data.get("geometry") for data in attributes]
    lines = np.fromiter((each if hasattr(each, "geom_type") else None for each in stated), object)
    typed = [row for row, each in enumerate(stated) if _is_typed(each)]
    with np.errstate(all="ignore"):
        texts = np.array([stated[row] for row in typed], dtype=object)
        lines[typed] = shapely.from_wkt(texts, on_invalid="ignore")
    xy, owners = shapely.get_coordinates(lines[typed], return_index=True)
    is_broken = shapely.is_missing(lines[typed])
    is_broken[owners[~np.isfinite(xy).all(axis=1)]] = True
    if is_broken.any():
        row = typed[is_broken.argmax()]
        raise InputError(
            f"{subject(row)} has the broken geometry {stated[row]!r:.60}. Mend its WKT."
        )
    return _Edges(ends, lengths, lines.tolist())


def _is_typed(geometry: object) -> bool:
    return isinstance(geometry, str) and geometry.strip() not in ("", "None", "nan")


def position_of_node(name: str, node: object, data: Json) -> XY:
    """From its attributes, or from the node itself if it is a pair."""
    if "x" in data and "y" in data:
        given = (data["x"], data["y"])
    elif "lon" in data and "lat" in data:
        given = (data["lon"], data["lat"])
    else:
        given = data.get("pos", node if isinstance(node, tuple) else ())
    try:
        x, y = map(float, given)
    except (TypeError, ValueError):
        x = y = math.nan
    if not math.isfinite(x + y):
        raise InputError(
            f"Node {node!r} of {name} has no position. Give every node finite x and y attributes."
        )
    return x, y


def crs_of_graph(stated: CrsLike, first_node: Json) -> CrsLike:
    """The system that a graph states, or that its nodes imply."""
    if not stated:
        return WGS84 if "lon" in first_node and "x" not in first_node else None
    if isinstance(stated, str) and "init" in stated:  # old OSMnx files write {'init': 'epsg:4326'}
        code = re.search(r"epsg:\d+", stated, re.IGNORECASE)
        return code[0] if code else stated
    return stated
