"""GeoPackage, FlatGeobuf and shapefiles."""

from travelator.files.formats.file import File
from travelator.files.table import Table

SHAPEFILE_MAGIC = b"\x00\x00\x27\x0a"
_MAGICS = (b"SQLite format 3", b"fgb\x03", SHAPEFILE_MAGIC)


def read(file: File) -> Table | None:
    """The layer that suits what the file is read for."""
    if not file.head.startswith(_MAGICS):
        return None
    from travelator.files.formats import gdal

    return gdal.read_best_layer(file, gdal.source_of(file), file.options)
