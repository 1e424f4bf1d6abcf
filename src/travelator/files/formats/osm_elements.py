"""OpenStreetMap's nodes, ways and relations as a table. Importing this module imports Shapely."""

from typing import TypeAlias
from xml.etree import ElementTree

import numpy as np
import shapely

from travelator.files.table import Conventions, Table
from travelator.model.crs import WGS84
from travelator.model.types import Column, Json, Shape

Key: TypeAlias = tuple[str, object]  # an element's type and its id

_OSM = Conventions(has_features=True, has_osm_tags=True)


def elements_of_xml(data: bytes) -> list[Json]:
    """The elements of an .osm file, in the form of Overpass's JSON."""
    return [
        _as_json(element)
        for element in ElementTree.fromstring(data)
        if element.tag in ("node", "way", "relation") and element.get("action") != "delete"
    ]


def _as_json(element: ElementTree.Element) -> Json:
    nodes = [node.attrib for node in element.findall("nd")]
    return element.attrib | {
        "type": element.get("type", element.tag),
        "tags": {tag.get("k"): tag.get("v") for tag in element.findall("tag")},
        "nodes": [node.get("ref") for node in nodes],
        "geometry": [node for node in nodes if "lat" in node],
        "members": [_as_json(member) for member in element.findall("member")],
        "center": next((centre.attrib for centre in element.findall("center")), None),
    }


def table_of_elements(name: str, elements: list[Json]) -> Table:
    """An element with no tags that is a part of another gets no row."""
    index = _index_of(elements)
    parts: set[Key] = set()
    for element in index.values():
        parts.update(("node", node) for node in element.get("nodes", ()))
        parts.update((member["type"], member.get("ref")) for member in element.get("members", ()))
    kept = [element for key, element in index.items() if "tags" in element or key not in parts]

    geometry = np.array([_shape_of(element, index) for element in kept], dtype=object)
    return Table(name, _columns_of(kept), np.arange(1, len(kept) + 1), geometry, WGS84, _OSM)


def _index_of(elements: list[Json]) -> dict[Key, Json]:
    """Overpass may give an element twice, once without its tags. Empty members are dropped."""
    index: dict[Key, Json] = {}
    for element in elements:
        key = (element["type"], element.get("id", len(index)))
        members = {name: value for name, value in element.items() if value or value == 0}
        index.setdefault(key, {}).update(members)
    return index


def _columns_of(elements: list[Json]) -> dict[str, Column]:
    ids = [f"{element['type']}/{element.get('id')}" for element in elements]
    columns = {"osm_id": np.array(ids, dtype=object)}
    for row, element in enumerate(elements):
        for key, value in element.get("tags", {}).items():
            if str(key) not in columns:
                columns[str(key)] = np.full(len(elements), None)
            columns[str(key)][row] = str(value)
    return columns


def _shape_of(element: Json, index: dict[Key, Json]) -> Shape | None:
    if "lat" in element or "lon" in element:
        return shapely.Point(_position_of(element))
    tags = element.get("tags", {})
    if element["type"] == "way":
        line = _line_of(element, index)
        is_closed = len(line) > 3 and line[0] == line[-1]
        is_linear = ("highway" in tags or "barrier" in tags) and tags.get("area") != "yes"
        if is_closed and not is_linear:
            return shapely.Polygon(line)
        if len(line) > 1:
            return shapely.LineString(line)
    if tags.get("type") == "multipolygon":
        outlines = _outlines_of(element, index)
        if outlines:
            return shapely.build_area(shapely.union_all(outlines))
    if "center" in element:
        return shapely.Point(_position_of(element["center"]))
    return None


def _outlines_of(relation: Json, index: dict[Key, Json]) -> list[Shape]:
    outlines = []
    for member in relation.get("members", ()):
        if member["type"] != "way":
            continue
        way = member if member.get("geometry") else index.get(("way", member["ref"]), {})
        line = _line_of(way, index)
        if len(line) > 1:
            outlines.append(shapely.LineString(line))
    return outlines


def _line_of(way: Json, index: dict[Key, Json]) -> list[tuple[float, float]]:
    nodes = way.get("geometry") or [index.get(("node", node)) for node in way.get("nodes", ())]
    return [_position_of(node) for node in nodes if node and "lat" in node]


def _position_of(node: Json) -> tuple[float, float]:
    return float(node.get("lon", "nan")), float(node.get("lat", "nan"))
