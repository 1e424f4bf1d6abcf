"""GPX."""

import re

from travelator.files.formats.file import File
from travelator.files.table import Table
from travelator.model.errors import InputError

_POINTS = ("wpt", "rtept", "trkpt")
_NUMBER = re.compile(r"\s*[-+]?(\d++\.?\d*+|\.\d++)([eE][-+]?\d++)?\s*", re.ASCII)


def read(file: File) -> Table | None:
    """The kind of record that suits what the file is read for."""
    if file.xml is None or file.xml.root != "gpx":
        return None
    from travelator.files.formats import gdal

    for tag, element in file.xml.elements():
        position = (element.get("lat", ""), element.get("lon", ""))
        if tag in _POINTS and not all(map(_NUMBER.fullmatch, position)):  # GDAL reads 47,5 as 47
            raise InputError(
                f"{file.name} has the broken position lat={position[0]!r:.30}, "
                f"lon={position[1]!r:.30}. Write each as one number, with a decimal point."
            )
    with gdal.scratch_folder() as folder:
        path = folder / "data.gpx"
        path.write_bytes(file.xml.with_declaration())
        return gdal.read_best_layer(file, str(path))
