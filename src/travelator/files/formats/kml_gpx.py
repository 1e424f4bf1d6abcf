"""KML and GPX."""

import re
from collections.abc import Iterator
from dataclasses import replace

from travelator.files.cells import parse_number
from travelator.files.formats.file import File
from travelator.files.table import Table
from travelator.model.errors import InputError

_DECLARATION = b'<?xml version="1.0" encoding="UTF-8"?>\n'
_KML_POINT = re.compile(rb"<Point\b(?:(?!</Point>).)*?<coordinates>([^<]*)", re.DOTALL)
_GPX_POINT = re.compile(rb"<(?:wpt|rtept|trkpt)\b[^>]*")
_GPX_COORDINATE = re.compile(rb"\b(?:lat|lon)\s*=\s*[\"']([^\"']*)")
# GDAL adds these to every KML layer. They say nothing of the places.
_KML_OWN_COLUMNS = set(
    "id timestamp begin end altitudeMode tessellate extrude visibility drawOrder icon".split()
)


def read(file: File) -> Table | None:
    """The folder, or the kind of GPX record, that suits what the file is read for."""
    if file.xml is None or file.xml.root not in ("kml", "gpx"):
        return None
    from travelator.files.formats import gdal

    _check_positions(file.name, file.xml.data)
    table = gdal.read_best_layer(file, _DECLARATION + file.xml.data.lstrip(), file.options)
    if file.xml.root == "gpx":
        return table
    own = {name: cells for name, cells in table.columns.items() if name not in _KML_OWN_COLUMNS}
    return replace(table, columns=own)


def _check_positions(name: str, data: bytes) -> None:
    """GDAL would read a broken number as 0."""
    for position in filter(None, _positions_in(data)):
        x_and_y = [parse_number(part.strip()) for part in position.split(",")[:2]]
        if len(x_and_y) < 2 or None in x_and_y:
            raise InputError(
                f"{name} has the broken position {position!r:.60}. Mend or remove that point."
            )


def _positions_in(data: bytes) -> Iterator[str]:
    for coordinates in _KML_POINT.findall(data):
        yield coordinates.strip().decode()
    for tag in _GPX_POINT.findall(data):
        yield b",".join(_GPX_COORDINATE.findall(tag)).decode() or "?"
