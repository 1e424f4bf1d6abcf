"""Tell a file's format, by its content first and its name second, and read it into a table."""

import io
import json
import os
import re
import sys
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np

from ..model.errors import InputError, require
from . import delimited
from .encoding import bare_xml, decode, wide_encoding
from .grid import table_of
from .header import filled, find_header
from .limits import MOST_BYTES, check_brackets, check_size, xml_root
from .names import end_of
from .table import Options, Table, check_options, choose_layer
from .tsplib import read_tsplib
from .values import is_value

_HEAD = 1 << 16
_BINARY = {b"SQLite format 3": "gpkg", b"fgb\x03": "fgb", b"\x00\x00\x27\x0a": "shp"}
_PACKED = {".shp", ".kml", ".gpkg", ".geojson", ".json", ".fgb", ".gpx", ".dxf", ".osm", ".tsp", ".csv", ".tsv"}


@contextmanager
def reading(name: str) -> Iterator[None]:
    """Libraries fail on damaged files in many ways. Users get one."""
    try:
        yield
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"There is no file {name}. Check the name and the folder.") from None
    except IsADirectoryError:
        raise InputError(f"{name} is a folder. Name a file in it.") from None
    except OSError as error:
        raise InputError(
            f"Cannot read {name}: {error.strerror or error}. Check the file and who may read it."
        ) from None
    except Exception as error:
        cause = f"{type(error).__name__}: {error}"[:200].rstrip(".")
        raise InputError(f"Cannot read {name} ({cause}). It may be damaged or cut short; export it afresh.") from error


def read_table(source: Any, role: str, options: Options) -> Table:
    """`source` is a path, "-" for standard input, an open file, a data frame, geometries, or a table."""
    check_options(options)
    table = source if isinstance(source, Table) else _of_source(source, role, options)
    if isinstance(layer := options.get("layer"), str) and table.layer != layer:
        raise InputError(f"{table.name} has no layer {layer!r}. Check the name, or drop --layer.")
    return table


def _of_source(source: Any, role: str, options: Options) -> Table:
    if hasattr(source, "read"):
        data = source.read()
        name, source = (
            Path(str(getattr(source, "name", "the input"))).name,
            data.encode() if isinstance(data, str) else data,
        )
    elif not isinstance(source, str | os.PathLike):
        return _of_frame("the table", source)
    elif str(source) == "-":
        name, source = "standard input", sys.stdin.buffer.read(MOST_BYTES + 1)
    else:
        source = Path(source).expanduser()
        with reading(str(source)):
            source = source / "stops.txt" if (source / "stops.txt").is_file() else source
            name, path = source.name, source
            if not source.is_file():  # a pipe can be read once only
                with source.open("rb") as stream:
                    source = stream.read(MOST_BYTES + 1)
        with reading(name):
            table = _of_file(name, source, role, options)
        table.paths = (path.resolve(),)
        return table
    with reading(name):
        return _of_file(name, source, role, options)


def _of_file(name: str, source: Path | bytes, role: str, options: Options) -> Table:
    size = len(source) if isinstance(source, bytes) else source.stat().st_size
    check_size(name, size)
    suffix = PurePosixPath(name).suffix.lower()

    def stream() -> io.BufferedIOBase:
        return io.BytesIO(source) if isinstance(source, bytes) else source.open("rb")

    with stream() as file:
        head = file.read(_HEAD)
        file.seek(0)
        if head.startswith(b"PK\x03\x04"):
            return _of_archive(name, file, source, role, options)
        if head.startswith(b"\x93NUMPY"):
            return _of_array(name, np.load(file, allow_pickle=False))
        if head.startswith(b"PAR1"):
            return _of_parquet(name, file)
        if head.startswith((b"\xd0\xcf\x11\xe0", b"\x1f\x8b")):
            raise InputError(f"{name} is an old Excel file or a gzip archive. Save it as .xlsx or CSV, or unpack it.")
        if kind := next(
            (kind for magic, kind in _BINARY.items() if head.startswith(magic)), "dxf" * (suffix == ".dxf")
        ):
            if kind == "dxf" and b"SECTION" not in head:
                raise InputError(f"{name} is not a DXF drawing. Save it as ASCII DXF.")
            return _gis(name, source if isinstance(source, bytes) else str(source.resolve()), kind, role, options)
        marked = (
            head.lstrip(b"\xef\xbb\xbf \t\r\n")[:1] in (b"{", b"[", b"<") or b"_SECTION" in head or wide_encoding(head)
        )
        if size > delimited.LARGE and not marked and (table := delimited.read_large(name, source, head, options)):
            return table
        return _of_text(name, file.read(), suffix, role, options)


def _gis(name: str, source: Any, kind: str, role: str, options: Options) -> Table:
    from .gis import read_gis

    return read_gis(name, source, kind, role, options)


def _of_text(name: str, data: bytes, suffix: str, role: str, options: Options) -> Table:
    text, warning = decode(name, data, options.get("encoding"))
    start = text[:_HEAD].lstrip()
    if re.match(r"<(\?xml|!--|!DOCTYPE|(\w+:)?(kml|gpx|osm)\b)", start):
        table = _of_xml(name, bare_xml(text), role, options)
    elif re.match(r'\{\s*["}]|\[\s*[\[{]', start) or suffix in (".json", ".geojson"):
        table = _of_json(name, text, options)
    elif suffix == ".tsp" or re.search(r"^NODE_COORD_SECTION\s*$", start, re.M):
        table = read_tsplib(name, text)
    else:
        table = delimited.read_delimited(name, text, options)
    table.warnings += [warning] if warning else []
    return table


def _of_xml(name: str, data: bytes, role: str, options: Options) -> Table:
    if (root := xml_root(name, data)) == "osm":
        from .osm import elements_of_xml, read_osm

        return read_osm(name, elements_of_xml(data))
    if root not in ("kml", "gpx"):
        hint = " A GraphML file is a network: pass it with --network." * (root == "graphml")
        raise InputError(f"{name} is XML of the kind <{root}>, and only KML, GPX and OSM can be read here.{hint}")
    from .gis import check_positions

    check_positions(name, data)
    return _gis(name, b'<?xml version="1.0" encoding="UTF-8"?>\n' + data.lstrip(), root, role, options)


def _of_json(name: str, text: str, options: Options) -> Table:
    check_brackets(name, data := text.encode())
    document = json.loads(text)
    if isinstance(document, list):
        if any(isinstance(row, dict) and "format_version" in row for row in document):
            raise InputError(f"{name} holds the plans of a sweep. Save the one that you want with locate.")
        keys = dict.fromkeys(key for row in document if isinstance(row, dict) for key in row)
        rows = [list(keys), *([row.get(key) for key in keys] for row in document)] if keys else document
        return table_of(name, list(enumerate(rows, not keys)), options)
    if "format_version" in document:
        return Table(name, {"plan": np.array([document])}, np.arange(1), format="plan")
    if "elements" in document:
        from .osm import read_osm

        return read_osm(name, document["elements"])
    if not {"features", "geometry", "coordinates", "geometries"} & document.keys():
        raise InputError(f"{name} is JSON, but not GeoJSON, Overpass data or a saved plan. Save it as GeoJSON or CSV.")
    from .gis import read_geojson

    return read_geojson(name, data, document)


def _of_archive(name: str, file: Any, source: Path | bytes, role: str, options: Options) -> Table:
    with zipfile.ZipFile(file) as archive:
        check_size(f"{name}, unpacked,", sum(member.file_size for member in archive.infolist()))
        members = [PurePosixPath(member) for member in archive.namelist() if "__MACOSX" not in member]
        if PurePosixPath("xl/workbook.xml") in members:
            return _of_workbook(name, file, role, options)
        usable = [m for m in members if m.name == "stops.txt"] or [m for m in members if m.suffix.lower() in _PACKED]
        layers = {m.stem if [other.stem for other in usable].count(m.stem) == 1 else str(m): m for m in usable}
        chosen = None if len(usable) == 1 else choose_layer(name, list(layers), list(layers), options, role)
        member, options = layers[chosen or next(iter(layers))], options | ({"layer": None} if chosen else {})
        with archive.open(str(member)) as packed:
            if (magic := packed.read(4)) == b"PK\x03\x04":
                raise InputError(f"{name} holds another archive, and the limit is one level. Unpack it first.")
        if _BINARY.get(magic) == "shp":
            inside = source if isinstance(source, bytes) else f"/vsizip/{{{source.resolve()}}}/{member}"
            return replace(_gis(name, inside, "shp", role, options), layer=chosen or member.stem)
        table = _of_file(member.name, archive.read(str(member)), role, options)
        return replace(table, name=f"{table.name} in {name}", layer=chosen or table.layer)


def _of_workbook(name: str, file: Any, role: str, options: Options) -> Table:
    book = require("openpyxl", "excel", "Reading Excel files").load_workbook(file, read_only=True, data_only=True)
    sheets = {}
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # the stated ones are often wrong
        rows = enumerate(sheet.iter_rows(values_only=True), 1)
        if used := [(k, cells) for k, cells in rows if any(cell not in (None, "") for cell in cells)]:
            sheets[sheet.title] = used
    known = [title for title, rows in sheets.items() if _serves(rows, role, options)]
    title = choose_layer(name, list(sheets), known or list(sheets), options, role)
    return replace(
        table_of(f"{name} (sheet {title})" if len(sheets) > 1 else name, sheets[title], options), layer=title
    )


def _serves(rows: list[Any], role: str, options: Options) -> bool:
    """Whether a sheet was asked for or has data under headings that we know, and holds trips only if it should."""
    at, start, known = find_header(rows, options)
    ends = {end_of(cell) for cell in filled(rows[at][1])} if at is not None else set()
    if role in ("places", "trips") and known and ({0, 1} <= ends) != (role == "trips"):
        return False
    data = any(is_value(cell) for _, cells in rows[start : start + 20] for cell in cells)
    return known > 1 or (data and bool(known or options.get("layer")))


def _of_parquet(name: str, file: Any) -> Table:
    parquet = require("pyarrow.parquet", "parquet", "Reading Parquet files").ParquetFile(file)
    if b"geo" in (parquet.schema_arrow.metadata or {}):
        import geopandas

        return _of_frame(name, geopandas.read_parquet(file))
    return _of_frame(name, parquet.read().to_pandas())


def _of_array(name: str, array: Any) -> Table:
    if not array.dtype.names and (
        array.ndim not in (1, 2) or array.dtype.kind not in "iuf" or array.size > 4 * len(array)
    ):
        raise InputError(
            f"{name} holds {array.dtype} of shape {array.shape}. Save numbers of shape (n, 2), (n,) or (n, 4)."
        )
    columns = {key: array[key] for key in array.dtype.names or ()} or {
        str(k): column for k, column in enumerate(np.atleast_2d(array.T), 1)
    }
    return Table(name, columns, np.arange(len(array)), format="array", headless=not array.dtype.names)


def _of_frame(name: str, frame: Any) -> Table:
    """A data frame, a series of geometries, or plain geometries."""
    if not hasattr(frame, "columns"):
        shapes = np.array(
            [frame] if isinstance(getattr(frame, "geom_type", None), str) else frame, dtype=object
        ).ravel()
        if not all(shape is None or hasattr(shape, "geom_type") for shape in shapes):
            raise InputError(f"Cannot read {frame!r:.60}. Give a file's path, a data frame or Shapely geometries.")
        table = Table(name, {}, np.arange(len(shapes)), shapes, getattr(frame, "crs", None), "frame")
    else:
        active = getattr(frame, "active_geometry_name", None)
        columns = {
            str(key): column.to_numpy()
            if column.dtype.kind in "iufbM" and isinstance(column.dtype, np.dtype)
            else column.to_numpy(dtype=object, na_value=None)
            for key, column in frame.items()
            if active is None or key != active
        }
        table = Table(name, columns, np.arange(len(frame)), format="frame")
        table.headless = list(columns) == [str(k) for k in range(len(columns))]
        if active is not None:
            table.geometry, table.crs = frame.geometry.to_numpy(), frame.crs
    index: Any = getattr(frame, "index", None)
    if hasattr(index, "dtype") and (index.name or index.dtype.kind not in "iu"):
        table.columns = {str(index.name or "id"): index.to_numpy()} | table.columns
    return table
