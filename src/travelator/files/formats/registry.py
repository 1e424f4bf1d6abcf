"""The formats, in the order in which they are tried. Content counts first, and the name second."""

from collections.abc import Callable
from typing import NamedTuple

from travelator.files.formats import (
    archive,
    delimited,
    dxf,
    excel,
    geojson,
    gis,
    json_rows,
    kml_gpx,
    large_delimited,
    npy,
    osm,
    parquet,
    refusals,
    saved_plan,
    tsplib,
)
from travelator.files.formats.file import File
from travelator.files.table import Table


class Format(NamedTuple):
    """`read` gives None for a file of another format."""

    read: Callable[[File], Table | None]
    suffixes: tuple[str, ...] = ()  # by which it is looked for in a zip


def _read_archive(file: File) -> Table | None:
    suffixes = {suffix for known in FORMATS for suffix in known.suffixes}
    return archive.read(file, suffixes, read_member=read_file)


FORMATS = [
    # These look at the bytes.
    Format(excel.read),
    Format(_read_archive),
    Format(npy.read),
    Format(parquet.read),
    Format(refusals.refuse_known_binary),
    Format(gis.read, (".shp", ".gpkg", ".fgb")),
    Format(dxf.read, (".dxf",)),
    Format(large_delimited.read),
    # These decode the whole file as text.
    Format(saved_plan.read),
    Format(osm.read, (".osm",)),
    Format(kml_gpx.read, (".kml", ".gpx")),
    Format(geojson.read, (".geojson",)),
    Format(json_rows.read, (".json",)),
    Format(refusals.refuse_other_markup),
    Format(tsplib.read, (".tsp",)),
    Format(delimited.read, (".csv", ".tsv")),
]


def read_file(file: File) -> Table:
    """The table, by the first format that knows the file. The last one takes any text."""
    tables = (known.read(file) for known in FORMATS)
    table = next(table for table in tables if table is not None)
    return table.with_warnings(*file.warnings)
