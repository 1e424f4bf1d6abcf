"""Parquet and GeoParquet: one file, or a folder of parts."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from travelator.files.formats.file import File
from travelator.files.formats.frame import table_from_memory
from travelator.files.table import Table
from travelator.model.errors import import_extra
from travelator.model.types import Json

_MAGIC = b"PAR1"
_SUFFIXES = (".parquet", ".parq", ".pq")
_HIDDEN = (".", "_")  # as in _temporary/ and _SUCCESS


class Part(NamedTuple):
    """A file in a folder, with the values that its path gives to all its rows, as in day=3/."""

    path: Path
    partition: Json


def read(file: File) -> Table | None:
    """One file, whole."""
    if not file.head.startswith(_MAGIC):
        return None
    arrow = import_extra("pyarrow.parquet", "parquet", "Reading Parquet files")
    with file.open() as stream:
        parquet = arrow.ParquetFile(stream)
        # Beside a null, whole numbers would otherwise be rounded to floats.
        if b"geo" not in (parquet.schema_arrow.metadata or {}):
            return table_from_memory(file.name, parquet.read().to_pandas(integer_object_nulls=True))
        import geopandas

        frame = geopandas.read_parquet(stream, to_pandas_kwargs={"integer_object_nulls": True})
        return table_from_memory(file.name, frame)


def parts_in(folder: Path) -> list[Part]:
    """The parts, in the order of their paths. Other files, such as a README, are passed over."""
    paths = sorted(path for path in folder.rglob("*") if _is_part(path, folder))
    if not paths:
        return []
    datasets = import_extra("pyarrow.dataset", "parquet", "Reading a folder of Parquet parts")
    dataset = datasets.dataset(
        list(map(str, paths)), format="parquet", partitioning="hive", partition_base_dir=str(folder)
    )
    return [
        Part(Path(fragment.path), datasets.get_partition_keys(fragment.partition_expression))
        for fragment in dataset.get_fragments()
    ]


def with_partition(table: Table, part: Part) -> Table:
    """A part's table, with the columns that only its path holds."""
    added = {name: np.full(len(table), value, object) for name, value in part.partition.items()}
    return replace(table, columns=added | table.columns)


def _is_part(path: Path, folder: Path) -> bool:
    is_hidden = any(name.startswith(_HIDDEN) for name in path.relative_to(folder).parts)
    if is_hidden or not path.is_file():
        return False
    with path.open("rb") as stream:
        return path.suffix in _SUFFIXES or stream.read(len(_MAGIC)) == _MAGIC
