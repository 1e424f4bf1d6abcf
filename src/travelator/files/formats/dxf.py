"""CAD drawings in ASCII DXF."""

from dataclasses import replace

from travelator.files.formats.file import File
from travelator.files.options import asked_layers
from travelator.files.table import Conventions, Table
from travelator.model.errors import InputError

_DRAWING = Conventions(has_features=True, is_drawing=True)


def read(file: File) -> Table | None:
    """GDAL gives a drawing's layers as a column, and its text as points."""
    if file.suffix != ".dxf":
        return None
    if b"SECTION" not in file.head:
        raise InputError(f"{file.name} is not a DXF drawing. Save it as ASCII DXF.")
    from travelator.files.formats import gdal

    table = replace(gdal.read_layer(file.name, gdal.source_of(file)), conventions=_DRAWING)
    table = table.only(table.texts("Text") == "")
    for layer in asked_layers(file.options):
        if layer in table.columns["Layer"]:
            return replace(table.where({"Layer": [layer]}), layer=layer)
    return table
