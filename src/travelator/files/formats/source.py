"""Whatever a user hands in, as a table."""

import os
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from travelator.files import limits
from travelator.files.failures import explaining_failures
from travelator.files.formats.frame import table_from_memory
from travelator.files.options import Options, Role, check_options
from travelator.files.table import Table, stacked
from travelator.model.errors import InputError
from travelator.model.paths import user_path
from travelator.model.types import TableLike


def read_table(
    source: TableLike, role: Role, options: Options, wall_layers: Sequence[str] = ()
) -> Table:
    """`source` is a path, "-" for standard input, an open file, a data frame or geometries.

    A drawing's `wall_layers` are read even if they are hidden.
    """
    check_options(options)
    table = _read_source(source, role, options)
    if table.conventions.is_drawing:
        from travelator.files.formats.dxf import shown_layers

        table = shown_layers(table, role, options, wall_layers)
    layer = options.get("layer")
    if isinstance(layer, str) and table.layer != layer:
        raise InputError(f"{table.name} has no layer {layer!r}. Check the name, or drop --layer.")
    if table.saved_plan is not None and role != "links":
        raise InputError(
            f"{table.name} is a saved plan, which holds no {role}. "
            "Pass it with --links or --existing."
        )
    return table


def _read_source(source: TableLike, role: Role, options: Options) -> Table:
    if hasattr(source, "read"):
        data = _read_stream(source)
        name = Path(str(getattr(source, "name", "the input"))).name
        return _read_content(name, data.encode() if isinstance(data, str) else data, role, options)
    if not isinstance(source, str | os.PathLike):
        return table_from_memory("the table", source)
    if str(source) == "-":
        data = sys.stdin.buffer.read(limits.MOST_BYTES + 1)
        return _read_content("standard input", data, role, options)
    return _read_path(user_path(source), role, options)


def _read_stream(stream: TableLike) -> str | bytes:
    """A stream is left where it was, if it can be, since a space may be read more than once."""
    start = stream.tell() if hasattr(stream, "seekable") and stream.seekable() else None
    data: str | bytes = stream.read()
    if start is not None:
        stream.seek(start)
    return data


def _read_path(path: Path, role: Role, options: Options) -> Table:
    with explaining_failures(str(path)):
        if (path / "stops.txt").is_file():  # the folder of a GTFS feed
            path = path / "stops.txt"
        if path.is_dir():
            return _read_folder(path, role, options)
        content: Path | bytes = path
        if not path.is_file():  # a pipe can be read once only
            with path.open("rb") as stream:
                content = stream.read(limits.MOST_BYTES + 1)
    return replace(_read_content(path.name, content, role, options), paths=(path.resolve(),))


def _read_folder(folder: Path, role: Role, options: Options) -> Table:
    """The parts of a Parquet table, one below the other."""
    from travelator.files.formats.parquet import parts_in, with_partition

    parts = parts_in(folder)
    if not parts:
        raise IsADirectoryError
    limits.check_size(folder.name, sum(part.path.stat().st_size for part in parts))
    tables = [with_partition(_read_path(part.path, role, options), part) for part in parts]
    return stacked(folder.resolve().name, tables)


def _read_content(name: str, content: Path | bytes, role: Role, options: Options) -> Table:
    from travelator.files.formats.file import File
    from travelator.files.formats.registry import read_file

    with explaining_failures(name):
        return read_file(File(name, content, role, options))
