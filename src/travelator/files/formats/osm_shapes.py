"""The geometry of an OpenStreetMap element. Importing this module imports Shapely."""

from itertools import groupby, zip_longest
from typing import NamedTuple, TypeAlias

import shapely

from travelator.model.types import Json, Shape

Key: TypeAlias = tuple[str, object]  # an element's type and its id
Index: TypeAlias = dict[Key, Json]


class Vertex(NamedTuple):
    """A node of a way."""

    position: tuple[float, float]
    id: object  # None if the file does not say


class Outline(NamedTuple):
    """A way, cut wherever a node is missing. No street is invented across a gap."""

    runs: list[list[Vertex]]
    lacks_parts: bool

    def lines(self) -> list[Shape]:
        """One for each run."""
        return [shapely.linestrings([vertex.position for vertex in run]) for run in self.runs]


class ElementShape(NamedTuple):
    """A geometry, and whether some of the element's nodes or ways are not in the file."""

    geometry: Shape | None
    lacks_parts: bool = False


def shape_of(element: Json, index: Index) -> ElementShape:
    """An element that lacks parts stands at its centre, if Overpass gave one."""
    if "lat" in element or "lon" in element:
        return ElementShape(shapely.Point(_position_of(element)))
    shape = ElementShape(None)
    if element["type"] == "way":
        shape = _shape_of_way(element, index)
    elif element.get("tags", {}).get("type") == "multipolygon":
        shape = _shape_of_multipolygon(element, index)
    if "center" in element and (shape.geometry is None or shape.lacks_parts):
        return ElementShape(shapely.Point(_position_of(element["center"])))
    return shape


def outline_of(way: Json, index: Index) -> Outline:
    """From the way's own positions, or else from its nodes."""
    ids = way.get("nodes", ())
    nodes = way.get("geometry") or [index.get(("node", node)) for node in ids]
    if len(ids) != len(nodes):
        ids = ()
    vertices = [
        Vertex(_position_of(node), node_id) if node and "lat" in node else None
        for node, node_id in zip_longest(nodes, ids)
    ]
    runs = [list(filter(None, run)) for _, run in groupby(vertices, key=bool)]
    return Outline([run for run in runs if len(run) > 1], not vertices or None in vertices)


def _shape_of_way(way: Json, index: Index) -> ElementShape:
    outline = outline_of(way, index)
    lines = outline.lines()
    if len(lines) != 1:
        return ElementShape(shapely.MultiLineString(lines) if lines else None, outline.lacks_parts)
    (line,) = lines
    tags = way.get("tags", {})
    is_linear = ("highway" in tags or "barrier" in tags) and tags.get("area") != "yes"
    if line.is_closed and len(outline.runs[0]) > 3 and not is_linear and tags.get("area") != "no":
        return ElementShape(shapely.Polygon(line), outline.lacks_parts)
    return ElementShape(line, outline.lacks_parts)


def _shape_of_multipolygon(relation: Json, index: Index) -> ElementShape:
    """Rings are laid on each other, the largest first. So they may touch, overlap and nest."""
    lines_by_role: dict[str, list[Shape]] = {}
    lacks_parts = False
    for member in relation.get("members", ()):
        if member["type"] == "way":
            way = member if member.get("geometry") else index.get(("way", member["ref"]), {})
            outline = outline_of(way, index)
            lines_by_role.setdefault(member.get("role", ""), []).extend(outline.lines())
            lacks_parts = lacks_parts or outline.lacks_parts

    rings = [(ring, role) for role, lines in lines_by_role.items() for ring in _rings_of(lines)]
    area = shapely.Polygon()
    for ring, role in sorted(rings, key=lambda pair: -pair[0].area):
        is_hole = role == "inner" or (role != "outer" and area.covers(ring))
        area = area.difference(ring) if is_hole else area.union(ring)
    return ElementShape(None if area.is_empty else area, lacks_parts)


def _rings_of(lines: list[Shape]) -> list[Shape]:
    """What each closed way encloses, and what the open ones do together."""
    closed = [line for line in lines if line.is_closed and len(line.coords) > 3]
    pieces = shapely.union_all([line for line in lines if not line.is_closed])
    faces = shapely.get_parts(shapely.polygonize([pieces]))
    rings = [*map(shapely.Polygon, closed), *(shapely.Polygon(face.exterior) for face in faces)]
    return list(shapely.make_valid(rings, method="structure", keep_collapsed=False))


def _position_of(node: Json) -> tuple[float, float]:
    return float(node.get("lon", "nan")), float(node.get("lat", "nan"))
