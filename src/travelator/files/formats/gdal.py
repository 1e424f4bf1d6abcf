"""What the formats that GDAL reads have in common. Importing this module imports pyogrio.

GDAL is only ever given a file whose format is known already.
"""

import warnings
from dataclasses import replace
from pathlib import PurePosixPath

import numpy as np
import pyogrio
import shapely

from travelator.files.columns.geometry import LINE, POINT, POLYGON
from travelator.files.formats.file import File
from travelator.files.options import Options, Role, asked_layers, choose_layer
from travelator.files.table import FEATURES, Table

_NO_GEOMETRY = -1
_DIMENSIONS_BY_ROLE: dict[Role, tuple[int, ...]] = {
    "places": (POINT, POLYGON),
    "trips": (_NO_GEOMETRY, POINT, LINE),
    "links": (POINT, LINE),
    "network": (LINE,),
    "site": (POLYGON,),
    "floor plan": (POLYGON,),
}


def source_of(file: File, member: PurePosixPath | None = None) -> str | bytes:
    """A file, or a member of a zip, as GDAL takes it."""
    if isinstance(file.content, bytes):
        return file.content
    if member is None:
        return str(file.content.resolve())
    return f"/vsizip/{{{file.content.resolve()}}}/{member}"


def read_layer(name: str, source: str | bytes, layer: str | int = 0, **open_options: str) -> Table:
    """One layer, by its name or its number."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        meta, ids, wkb, fields = pyogrio.raw.read(
            source,
            layer=layer,
            force_2d=False,
            return_fids=True,
            datetime_as_string=True,
            **open_options,
        )
        geometry = None if wkb is None else shapely.from_wkb(wkb, on_invalid="fix")
    columns = dict(zip(map(str, meta["fields"]), fields, strict=True))
    return Table(name, columns, np.arange(1, len(ids) + 1), geometry, meta["crs"], FEATURES)


def read_best_layer(file: File, source: str | bytes, options: Options) -> Table:
    """The layer that was asked for, or else the only one whose geometries suit the role."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        layers = [str(layer) for layer, _ in pyogrio.list_layers(source)]
    if len(layers) == 1:
        return replace(read_layer(file.name, source), layer=layers[0])

    asked = [layer for layer in asked_layers(options) if layer in layers]
    tables = {layer: read_layer(file.name, source, layer) for layer in asked}
    if not any(_suits(table, file.role) for table in tables.values()):
        tables = {layer: read_layer(file.name, source, layer) for layer in layers}
    usable = [layer for layer, table in tables.items() if _suits(table, file.role)]
    layer = choose_layer(file.name, layers, usable, options, file.role)
    return replace(tables[layer], name=f"{file.name} (layer {layer})", layer=layer)


def _suits(table: Table, role: Role) -> bool:
    wanted = _DIMENSIONS_BY_ROLE[role]
    if table.geometry is None:
        return len(table) > 0 and _NO_GEOMETRY in wanted
    return bool(np.isin(shapely.get_dimensions(table.geometry), wanted).any())
