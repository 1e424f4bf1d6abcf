"""What a drawing shows, as a table. Paper space, text and dimensions are left out."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
import shapely
from ezdxf import path as paths
from ezdxf.document import Drawing
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.render.mesh import MeshBuilder

from travelator.files.formats.dxf_document import Entity
from travelator.files.formats.file import File
from travelator.files.table import Conventions, Table
from travelator.model.errors import InputError
from travelator.model.phrases import first_few
from travelator.model.types import Column, Shape

_DRAWING = Conventions(has_features=True, is_drawing=True)
_UNITS = {1: "in", 2: "ft", 3: "mi", 4: "mm", 5: "cm", 6: "m", 7: "km", 10: "yd", 21: "us-ft"}
_CURVES = {"LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE"}
_FILLS = {"HATCH", "MPOLYGON", "SOLID", "TRACE", "3DFACE"}
_COMPOUNDS = {"MLINE"}
_UNREADABLE = {"3DSOLID", "BODY", "REGION", "SURFACE", "ACAD_PROXY_ENTITY"}  # of closed formats
_LAYER_OF_THE_INSERT = "0"  # in a block, this layer stands for the one that it is inserted on
_CURVE_ERROR = 5e-4  # a share of a curve's size, by which its straight pieces may leave it


class _Drawn(NamedTuple):
    shape: Shape
    cells: dict[str, str]


def table_of_drawing(file: File, document: Drawing) -> Table:
    """For places, a block that is inserted is one point, and its attributes are columns."""
    reader = _Reader(file)
    drawn = list(reader.read(document.modelspace(), _LAYER_OF_THE_INSERT))
    names = dict.fromkeys(["Layer", *(name for each in drawn for name in each.cells)])
    columns: dict[str, Column] = {
        name: np.array([each.cells.get(name) for each in drawn], dtype=object) for name in names
    }
    geometry = np.fromiter((each.shape for each in drawn), dtype=object)
    if not np.isfinite(shapely.get_coordinates(geometry)).all():
        raise InputError(f"{file.name} has a coordinate that is NaN or infinite. Save it afresh.")
    hidden = [
        _decoded(each.dxf.name) for each in document.layers if each.is_off() or each.is_frozen()
    ]
    return Table(
        file.name,
        columns,
        np.arange(1, len(drawn) + 1),
        geometry,
        conventions=_DRAWING,
        unit=_UNITS.get(document.header.get("$INSUNITS")),
        warnings=tuple(reader.warnings()),
        hidden_layers=tuple(layer for layer in hidden if layer in columns["Layer"]),
    )


class _Reader:
    def __init__(self, file: File) -> None:
        self._name = file.name
        self._blocks_are_points = file.role == "places"
        self._outside_drawings: dict[str, None] = {}
        self._unread: dict[str, None] = {}

    def read(self, entities: Iterable[Entity], outer_layer: str) -> Iterator[_Drawn]:
        for entity in entities:
            kind = entity.dxftype()
            if kind not in {
                "POINT",
                "INSERT",
                "MESH",
                *_CURVES,
                *_FILLS,
                *_COMPOUNDS,
                *_UNREADABLE,
            }:
                continue
            layer = _decoded(entity.dxf.layer)
            if layer == _LAYER_OF_THE_INSERT:
                layer = outer_layer
            if kind == "INSERT":
                copies = entity.multi_insert() if entity.mcount > 1 else [entity]
                for insert in copies:
                    yield from self._read_insert(insert, layer)
            elif kind in _UNREADABLE:
                self._unread[f"{kind} on {layer}"] = None
            elif kind in _COMPOUNDS:
                yield from self.read(entity.virtual_entities(), layer)
            elif not entity.dxf.invisible:
                yield from (_Drawn(shape, _cells_of(entity, layer)) for shape in _shapes_of(entity))

    def _read_insert(self, insert: Entity, layer: str) -> Iterator[_Drawn]:
        block = insert.block()
        if block is not None and block.block_record.is_xref:
            self._outside_drawings[_decoded(block.name)] = None
            return
        holds_places = any(entity.dxftype() in ("POINT", "INSERT") for entity in block or ())
        if self._blocks_are_points and (insert.attribs or not holds_places):
            at = insert.ocs().to_wcs(insert.dxf.insert)
            attributes = {_decoded(a.dxf.tag): _decoded(a.dxf.text) for a in insert.attribs}
            cells = attributes | _cells_of(insert, layer) | {"Block": _decoded(insert.dxf.name)}
            yield _Drawn(shapely.Point(at.x, at.y), cells)
        elif block is not None:
            yield from self.read(insert.virtual_entities(), layer)

    def warnings(self) -> Iterator[str]:
        if self._unread:
            yield (
                f"{self._name} holds entities that cannot be read: {first_few(self._unread)}. "
                "If they matter, explode them into lines."
            )
        if self._outside_drawings:
            yield (
                f"{self._name} refers to other drawings, which are never followed: "
                f"{first_few(self._outside_drawings)}. Bind them into it."
            )


def _cells_of(entity: Entity, layer: str) -> dict[str, str]:
    return {"Layer": layer, "Linetype": entity.dxf.linetype, "EntityHandle": entity.dxf.handle}


def _decoded(text: str) -> str:
    return str(decode_dxf_unicode(text))


def _shapes_of(entity: Entity) -> list[Shape]:
    if entity.dxftype() == "POINT":
        return [_flat_if_level(shapely.Point(entity.dxf.location))]
    is_polyline = entity.dxftype() == "POLYLINE"
    if is_polyline and (entity.is_polygon_mesh or entity.is_poly_face_mesh):
        return _edges_from_above(MeshBuilder.from_polyface(entity))
    if entity.dxftype() == "MESH":
        return _edges_from_above(MeshBuilder.from_mesh(entity))
    outlines = [_flattened(path) for path in paths.make_path(entity).sub_paths() if len(path)]
    if entity.dxftype() in _CURVES:
        return outlines
    area = shapely.build_area(shapely.union_all(shapely.force_2d(outlines)))
    return outlines if area.is_empty else [area]  # an upright face is a line from above


def _edges_from_above(mesh: MeshBuilder) -> list[Shape]:
    faces = [[vertex.vec2 for vertex in face] for face in mesh.faces_as_vertices()]
    return [shapely.LineString([*face, face[0]]) for face in faces if len(face) > 1]


def _flattened(path: paths.Path) -> Shape:
    controls = np.array([vertex.xyz for vertex in path.control_vertices()])
    size = float(np.ptp(controls, axis=0).max())
    if not (path.has_curves and 0 < size < np.inf):
        return _flat_if_level(shapely.linestrings(controls))
    vertices = np.array([vertex.xyz for vertex in path.flattening(_CURVE_ERROR * size)])
    if path.is_closed:
        vertices[-1] = vertices[0]
    return _flat_if_level(shapely.linestrings(vertices))


def _flat_if_level(shape: Shape) -> Shape:
    """Every entity has heights, and most often they are all 0."""
    heights = shapely.get_coordinates(shape, include_z=True)[:, 2]
    return shape if heights.any() else shapely.force_2d(shape)
