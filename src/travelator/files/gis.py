"""What GDAL reads, through pyogrio."""

import json
import re
import warnings
from dataclasses import replace
from typing import Any

import numpy as np
import pyogrio
import shapely

from ..model.errors import InputError
from .table import Options, Table, asked_layers, choose_layer
from .values import number, texts

_DIMENSIONS = {
    "places": (0, 2),
    "trips": (-1, 0, 1),
    "links": (0, 1),
    "network": (1,),
    "site": (2,),
    "floor plan": (2,),
}
_KML_ONLY = {
    "id",
    "timestamp",
    "begin",
    "end",
    "altitudeMode",
    "tessellate",
    "extrude",
    "visibility",
    "drawOrder",
    "icon",
}


def _layer(name: str, source: Any, layer: str | int, kind: str) -> Table:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        options = {"DATE_AS_STRING": "YES"} if kind == "geojson" else {}
        meta, ids, shapes, fields = pyogrio.raw.read(
            source, layer=layer, force_2d=False, return_fids=True, datetime_as_string=True, **options
        )
        geometry = None if shapes is None else shapely.from_wkb(shapes, on_invalid="fix")
    columns = {
        str(key): column
        for key, column in zip(meta["fields"], fields, strict=True)
        if kind != "kml" or key not in _KML_ONLY
    }
    form = kind if kind in ("geojson", "dxf") else "gis"
    return Table(name, columns, np.arange(1, len(ids) + 1), geometry, meta["crs"], form)


def read_geojson(name: str, data: bytes, document: dict[str, Any]) -> Table:
    """GDAL passes over what it cannot parse, so its result is checked against the document."""
    if (crs := document.get("crs")) and crs.get("type", "name").lower() in ("link", "url"):
        raise InputError(f"{name} gives its coordinate system as a link. Remove its crs member, and pass --crs.")
    table, features = _layer(name, data, 0, "geojson"), document.get("features", [document])
    if len(table) != len(features):
        raise InputError(f'Only {len(table):,} of the {len(features):,} features of {name} have the "type": "Feature".')
    for k in np.flatnonzero(shapely.is_missing(table.geometry) | shapely.is_empty(table.geometry)).tolist():
        if (shape := features[k].get("geometry")) and (shape.get("coordinates") or shape.get("geometries")):
            table.flaws[k + 1] = f"its geometry is broken: {json.dumps(shape):.80}."
    if crs:
        table.format = "gis"  # the system was stated, as against GeoJSON's default
    return table


def check_positions(name: str, data: bytes) -> None:
    """In KML and GPX, GDAL reads a broken number as 0."""
    points = [cell.strip() for cell in re.findall(rb"<Point\b(?:(?!</Point>).)*?<coordinates>([^<]*)", data, re.S)]
    for tag in re.findall(rb"<(?:wpt|rtept|trkpt)\b[^>]*", data):
        points.append(b",".join(re.findall(rb"\b(?:lat|lon)\s*=\s*[\"']([^\"']*)", tag)) or b"?")
    for point in filter(None, points):
        if len(parts := point.decode().split(",")) < 2 or any(number(part.strip()) is None for part in parts[:2]):
            raise InputError(f"{name} has the broken position {point.decode()!r:.60}. Mend or remove that point.")


def read_gis(name: str, source: Any, kind: str, role: str, options: Options) -> Table:
    """`source` is a path or bytes whose format is known already, so that GDAL never follows a file elsewhere."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        layers = [str(layer) for layer, _ in pyogrio.list_layers(source)]
    if kind == "dxf":
        return _drawing(_layer(name, source, 0, kind), options)
    if len(layers) == 1:
        return replace(_layer(name, source, 0, kind), layer=layers[0])

    def serves(table: Table) -> bool:
        dimensions = [-1] * bool(len(table)) if table.geometry is None else shapely.get_dimensions(table.geometry)
        return bool(np.isin(dimensions, _DIMENSIONS[role]).any())

    named = [layer for layer in asked_layers(options) if layer in layers]
    tables = {layer: _layer(name, source, layer, kind) for layer in named}
    if not any(map(serves, tables.values())):
        tables = {layer: _layer(name, source, layer, kind) for layer in layers}
    layer = choose_layer(name, layers, [layer for layer, table in tables.items() if serves(table)], options, role)
    return replace(tables[layer], name=f"{name} (layer {layer})", layer=layer)


def _drawing(table: Table, options: Options) -> Table:
    """GDAL gives a drawing's layers as a column, and its text as points."""
    table.keep(texts(table.columns["Text"]) == "")
    if named := [layer for layer in asked_layers(options) if layer in table.columns["Layer"]]:
        table.narrow({"Layer": named[:1]})
        table.layer = named[0]
    return table
