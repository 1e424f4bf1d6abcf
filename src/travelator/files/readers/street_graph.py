"""Streets from a NetworkX or OSMnx graph, or from GraphML."""

import io
import math
import re
from itertools import pairwise
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import shapely

from travelator.files.cells import cell_text
from travelator.files.encoding import bare_xml, decode
from travelator.files.failures import explaining_failures
from travelator.files.limits import check_size, checked_xml_root
from travelator.files.readers.street_layer import StreetLayer, describe_network
from travelator.model.crs import WGS84, parse_crs
from travelator.model.errors import InputError, import_extra
from travelator.model.source import Source
from travelator.model.types import CrsLike, Json, Shape

NetworkxGraph: TypeAlias = Any  # NetworkX is optional, and ships no types
XY: TypeAlias = tuple[float, float]
Street: TypeAlias = tuple[int, int, tuple[XY, ...]]  # two nodes, and the bends between them


def read_graphml(path: Path, crs: CrsLike) -> StreetLayer:
    """The file is checked as any XML is, before NetworkX sees it."""
    networkx = import_extra("networkx", "network", "Reading GraphML")
    with explaining_failures(str(path)):
        check_size(path.name, path.stat().st_size)
        data = bare_xml(decode(path.name, path.read_bytes()).text)
        checked_xml_root(path.name, data)
        graph = networkx.read_graphml(io.BytesIO(data))
        return streets_of_graph(path.name, graph, crs, (path.resolve(),))


def streets_of_graph(
    name: str, graph: NetworkxGraph, crs: CrsLike, paths: tuple[Path, ...] = ()
) -> StreetLayer:
    """An edge and its reverse are one street, with the shorter of their lengths."""
    if not graph.number_of_edges():
        raise InputError(f"There are no edges in {name}. Give a network with streets.")
    xy = [_position_of(name, node, data) for node, data in graph.nodes(data=True)]
    lengths = _length_by_street(name, graph, xy)

    edges = []
    street_of_edge = []
    for street, (first, last, bends) in enumerate(lengths):
        chain = [first, *range(len(xy), len(xy) + len(bends)), last]
        xy += bends
        for edge in pairwise(chain):
            edges.append(edge)
            street_of_edge.append(street)

    ids = (node if isinstance(node, int | str) else str(node) for node in graph)
    return StreetLayer(
        xy=np.array(xy),
        node_ids=np.fromiter(ids, dtype=object),
        edges=np.array(edges, dtype=np.intp),
        street_of_edge=np.array(street_of_edge, dtype=np.intp),
        stated_lengths=np.array(list(lengths.values())),
        crs=parse_crs(_crs_of(graph, crs)),
        crs_is_sure=True,
        source=Source(describe_network(name, len(graph)), paths=paths),
    )


def _length_by_street(name: str, graph: NetworkxGraph, xy: list[XY]) -> dict[Street, float]:
    number_of = {node: number for number, node in enumerate(graph)}
    lengths: dict[Street, float] = {}
    for tail, head, data in graph.edges(data=True):
        length = _stated_length(data.get("length"))
        if length is None:
            raise InputError(
                f"The edge from {tail!r} to {head!r} of {name} has the length {data['length']!r}. "
                "Give a number, not negative."
            )
        first = number_of[tail]
        last = number_of[head]
        bends = _bends_of(data.get("geometry"), start=xy[first])
        street = min((first, last, bends), (last, first, bends[::-1]))
        if street in lengths:
            length = np.fmin(lengths[street], length)
        lengths[street] = length
    return lengths


def _stated_length(stated: object) -> float | None:
    """NaN if there is none, and None if it is no length."""
    try:
        length = float(cell_text(stated) or "nan")
    except ValueError:
        return None
    return None if length < 0 or length == math.inf else length


def _bends_of(line: Shape | str | None, start: XY) -> tuple[XY, ...]:
    """The inner vertices of an edge's geometry, in order from the end that is at `start`."""
    if line is None:
        return ()
    if isinstance(line, str):
        line = shapely.from_wkt(line, on_invalid="ignore")
    vertices = [(x, y) for x, y in shapely.get_coordinates(line).tolist()]
    if vertices and math.dist(vertices[0], start) > math.dist(vertices[-1], start):
        vertices.reverse()
    return tuple(vertices[1:-1])


def _position_of(name: str, node: object, data: Json) -> XY:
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


def _crs_of(graph: NetworkxGraph, given: CrsLike) -> CrsLike:
    crs = graph.graph.get("crs") or given
    if not crs:
        first_node = graph.nodes[next(iter(graph))]
        return WGS84 if "lon" in first_node and "x" not in first_node else None
    if isinstance(crs, str) and "init" in crs:  # old OSMnx files write {'init': 'epsg:4326'}
        code = re.search(r"epsg:\d+", crs, re.IGNORECASE)
        return code[0] if code else crs
    return crs
