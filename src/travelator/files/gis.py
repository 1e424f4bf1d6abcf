"""What GDAL reads, through pyogrio."""

import warnings
from typing import Any

import numpy as np
import pyogrio
import shapely

from .table import Options, Table, choose_layer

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
    with warnings.catch_warnings(record=True) as complaints:
        warnings.simplefilter("always")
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
    table = Table(
        name, columns, np.arange(1, len(ids) + 1), geometry, meta["crs"], kind if kind in ("geojson", "dxf") else "gis"
    )
    broken = [
        str(c.message) for c in complaints if "coord" in str(c.message).lower() or "geometry" in str(c.message).lower()
    ]
    if broken and geometry is not None:
        table.flaws = dict.fromkeys(
            table.rows[shapely.is_missing(geometry)].tolist(), f"its geometry is broken ({broken[0][:120]})."
        )
    return table


def read_gis(name: str, source: Any, kind: str, role: str, options: Options) -> Table:
    """`source` is a path or bytes whose format is known already, so that GDAL never follows a file elsewhere."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        layers = ["features"] if kind == "geojson" else [str(layer) for layer, _ in pyogrio.list_layers(source)]
    if len(layers) == 1:
        return _layer(name, source, 0, kind)

    def serves(table: Table) -> bool:
        dimensions = [-1] * bool(len(table)) if table.geometry is None else shapely.get_dimensions(table.geometry)
        return bool(np.isin(dimensions, _DIMENSIONS[role]).any())

    asked = options.get("layer") or ()
    named = [layer for layer in layers if layer == asked or (not isinstance(asked, str) and layer in asked)]
    tables = {layer: _layer(name, source, layer, kind) for layer in named}
    if not any(map(serves, tables.values())):
        tables = {layer: _layer(name, source, layer, kind) for layer in layers}
    layer = choose_layer(name, layers, [layer for layer, table in tables.items() if serves(table)], options, role)
    tables[layer].name = f"{name} (layer {layer})"
    return tables[layer]
