"""Parquet and GeoParquet."""

from travelator.files.formats.file import File
from travelator.files.formats.frame import table_from_memory
from travelator.files.table import Table
from travelator.model.errors import import_extra


def read(file: File) -> Table | None:
    """One file, whole."""
    if not file.head.startswith(b"PAR1"):
        return None
    arrow = import_extra("pyarrow.parquet", "parquet", "Reading Parquet files")
    with file.open() as stream:
        parquet = arrow.ParquetFile(stream)
        if b"geo" in (parquet.schema_arrow.metadata or {}):
            import geopandas

            return table_from_memory(file.name, geopandas.read_parquet(stream))
        return table_from_memory(file.name, parquet.read().to_pandas())
