"""OpenStreetMap data, as Overpass JSON or .osm XML: tags become columns."""

from typing import Any
from xml.etree import ElementTree

import numpy as np
import shapely

from ..model.crs import WGS84
from ..model.types import Shape
from .table import Table


def elements_of_xml(data: bytes) -> list[dict[str, Any]]:
    """The elements in Overpass's JSON form."""

    def element(node: ElementTree.Element) -> dict[str, Any]:
        points = [child.attrib for child in node.findall("nd")]
        return node.attrib | {
            "type": node.attrib.get("type", node.tag),
            "tags": {tag.get("k"): tag.get("v") for tag in node.findall("tag")},
            "nodes": [point.get("ref") for point in points],
            "geometry": [point for point in points if "lat" in point],
            "members": [element(member) for member in node.findall("member")],
            "center": next((centre.attrib for centre in node.findall("center")), None),
        }

    root = ElementTree.fromstring(data)
    return [
        element(node) for node in root if node.tag in ("node", "way", "relation") and node.get("action") != "delete"
    ]


def read_osm(name: str, elements: list[dict[str, Any]]) -> Table:
    index: dict[tuple[str, Any], dict[str, Any]] = {}
    for element in elements:  # Overpass may give an element twice, once without its tags
        index.setdefault((element["type"], element.get("id", len(index))), {}).update(
            {k: v for k, v in element.items() if v or v == 0}
        )

    def position(node: dict[str, Any]) -> tuple[float, float]:
        return float(node.get("lon", "nan")), float(node.get("lat", "nan"))

    def points(way: dict[str, Any]) -> list[tuple[float, float]]:
        nodes = way.get("geometry") or [index.get(("node", ref)) for ref in way.get("nodes", ())]
        return [position(node) for node in nodes if node and "lat" in node]

    def shape(element: dict[str, Any]) -> Shape:
        tags = element.get("tags", {})
        if {"lat", "lon"} & element.keys():
            return shapely.Point(position(element))
        if element["type"] == "way" and len(line := points(element)) > 1:
            linear = {"highway", "barrier"} & tags.keys() and tags.get("area") != "yes"
            return (
                shapely.Polygon(line)
                if len(line) > 3 and line[0] == line[-1] and not linear
                else shapely.LineString(line)
            )
        if tags.get("type") == "multipolygon":
            ways = [
                m if m.get("geometry") else index.get(("way", m["ref"]), {})
                for m in element.get("members", ())
                if m["type"] == "way"
            ]
            if lines := [shapely.LineString(line) for line in map(points, ways) if len(line) > 1]:
                return shapely.build_area(shapely.union_all(lines))
        return shapely.Point(position(element["center"])) if "center" in element else None

    # An element with no tags is only a part of another.
    parts = {("node", ref) for element in index.values() for ref in element.get("nodes", ())}
    parts |= {(m["type"], m.get("ref")) for element in index.values() for m in element.get("members", ())}
    kept = [element for key, element in index.items() if "tags" in element or key not in parts]
    columns: dict[str, Any] = {"osm_id": np.array([f"{e['type']}/{e.get('id')}" for e in kept], dtype=object)}
    for row, element in enumerate(kept):
        for key, value in element.get("tags", {}).items():
            if str(key) not in columns:
                columns[str(key)] = np.full(len(kept), None)
            columns[str(key)][row] = str(value)
    geometry = np.array([shape(element) for element in kept], dtype=object)
    return Table(name, columns, np.arange(1, len(kept) + 1), geometry, WGS84, format="osm")
