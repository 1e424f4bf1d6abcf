"""GeoPackage and FlatGeobuf."""

import re
import shutil
from contextlib import closing
from pathlib import Path

from travelator.files.formats.file import File
from travelator.files.table import Table
from travelator.model.errors import InputError

_SQLITE_MAGIC = b"SQLite format 3\0"
_FLATGEOBUF_MAGICS = (b"fgb\x03fgb\0", b"fgb\x03fgb\x01")
_READS_ANOTHER_FILE = re.compile(r"Virtual(OGR|Shape|Text|Dbf|XL|GeoJSON)\b", re.IGNORECASE)


def read(file: File) -> Table | None:
    """The layer that suits what the file is read for."""
    is_database = file.head.startswith(_SQLITE_MAGIC)
    if not (is_database or file.head.startswith(_FLATGEOBUF_MAGICS)):
        return None
    from travelator.files.formats import gdal

    with gdal.scratch_folder() as folder:
        path = folder / ("data.gpkg" if is_database else "data.fgb")
        _link_or_copy(file.content, path)
        if is_database:
            _refuse_outside_tables(file.name, path)
        return gdal.read_best_layer(file, str(path))


def _link_or_copy(content: Path | bytes, path: Path) -> None:
    """A database that is open elsewhere keeps its latest changes in a log beside it."""
    if isinstance(content, bytes):
        path.write_bytes(content)
        return
    original = content.resolve()
    try:
        path.symlink_to(original)  # SQLite follows it to the log
    except OSError:
        shutil.copyfile(original, path)
        if Path(f"{original}-wal").exists():
            shutil.copyfile(f"{original}-wal", f"{path}-wal")


def _refuse_outside_tables(name: str, path: Path) -> None:
    import sqlite3

    query = "SELECT sql FROM sqlite_master WHERE type = 'table' AND rootpage = 0"
    try:
        with closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as database:
            virtual_tables = database.execute(query).fetchall()
    except sqlite3.OperationalError:  # a log cannot be opened in a folder that is read-only
        with closing(sqlite3.connect(f"{path.as_uri()}?immutable=1", uri=True)) as database:
            virtual_tables = database.execute(query).fetchall()
    if any(_READS_ANOTHER_FILE.search(sql) for (sql,) in virtual_tables):
        raise InputError(
            f"{name} has a table that points to another file, which is never followed. "
            "Give that file itself."
        )
