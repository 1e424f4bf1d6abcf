"""Shapefiles. GDAL reads one that is cut short as far as it goes, so the sizes are checked."""

import codecs
import re
import struct
from dataclasses import replace
from pathlib import PurePosixPath

from travelator.files.encoding import check_encoding, encoding_of, is_utf8
from travelator.files.formats.file import File
from travelator.files.table import Table
from travelator.model.errors import InputError

_MAGIC = b"\x00\x00\x27\x0a"
_COMPANIONS = (".shx", ".dbf", ".prj", ".cpg")
_CODE_PAGE_BYTE = 29  # of the .dbf's header; 0 if it states none


def read(file: File) -> Table | None:
    """The shapes, with the columns and the coordinate system of the files beside them."""
    if not file.head.startswith(_MAGIC):
        return None
    from travelator.files.formats import gdal

    found = {suffix: file.companion(suffix) for suffix in _COMPANIONS}
    parts = {suffix: data for suffix, data in found.items() if data is not None}
    parts[".shp"] = file.read_bytes()
    stem = PurePosixPath(file.name).stem
    _check_whole(stem, parts)
    encoding = _encoding_to_use(file, parts)
    with gdal.scratch_folder() as folder:
        for suffix, data in parts.items():
            (folder / f"data{suffix}").write_bytes(data)
        table = gdal.read_layer(file.name, str(folder / "data.shp"), encoding=encoding)
    return replace(table, layer=stem)


def _check_whole(stem: str, parts: dict[str, bytes]) -> None:
    if ".shx" not in parts:
        raise InputError(
            f"{stem}.shp needs {stem}.shx beside it. Keep a shapefile's parts together."
        )
    for suffix in (".shp", ".shx", ".dbf"):
        if suffix in parts and len(parts[suffix]) < _stated_size(suffix, parts[suffix]):
            raise InputError(f"{stem}{suffix} is cut short. Copy or export the shapefile afresh.")


def _stated_size(suffix: str, data: bytes) -> int:
    header = data[:32].ljust(32, b"\xff")
    if suffix == ".dbf":
        rows, header_size, row_size = struct.unpack_from("<IHH", header, 4)
        return int(header_size + rows * row_size)
    (words,) = struct.unpack_from(">I", header, 24)
    return int(2 * words)


def _encoding_to_use(file: File, parts: dict[str, bytes]) -> str | None:
    """The user's, the .cpg's, or a guess. None leaves it to the code page in the .dbf."""
    given = file.options.get("encoding")
    if given:
        check_encoding(given)
        return given
    columns = parts.get(".dbf")
    if columns is None:
        return None
    stated = _encoding_named(parts.get(".cpg", b"").decode(errors="ignore"))
    if stated is None and columns[_CODE_PAGE_BYTE]:
        return None
    (header_size,) = struct.unpack_from("<H", columns, 8)
    cells = columns[header_size:].replace(b"  ", b"\n")
    if stated == "utf-8" and not is_utf8(cells):
        stated = None
    if stated is not None:
        return stated
    encoding, warning = encoding_of(file.name, cells)
    if warning:
        file.warnings.append(warning)
    return encoding


def _encoding_named(text: str) -> str | None:
    """A .cpg may say "UTF-8", "65001", "ANSI 1250" or "88591". GDAL knows only some of those."""
    name = re.sub(r"^(ANSI|OEM)[ _]?", "", text.strip(), flags=re.IGNORECASE)
    name = re.sub(r"^8859-?", "iso8859-", name)
    try:
        return codecs.lookup(f"cp{name}" if name.isdigit() else name).name
    except (LookupError, ValueError):
        return None
