"""Data frames and Shapely geometries that are in memory already."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from travelator.files.table import Conventions, Table
from travelator.model.errors import InputError
from travelator.model.types import Column, TableLike

_FRAME = Conventions(is_frame=True)


def table_from_memory(name: str, data: TableLike) -> Table:
    """A data frame, a series of geometries, or plain geometries. A telling index is a column."""
    table = _from_frame(name, data) if hasattr(data, "columns") else _from_shapes(name, data)
    index = getattr(data, "index", None)
    if index is None or not hasattr(index, "dtype"):  # a list has a method of that name
        return table
    return replace(table, columns=_index_columns(index, taken=table.columns) | table.columns)


def _index_columns(index: TableLike, taken: Collection[str]) -> dict[str, Column]:
    """A column for each named level. With no names, an index that is no count is the ids."""
    if not any(index.names):
        return {} if index.dtype.kind in "iu" or "id" in taken else {"id": index.to_numpy()}
    return {
        str(name): _as_column(index.get_level_values(level))
        for level, name in enumerate(index.names)
        if name is not None and str(name) not in taken
    }


def _from_frame(name: str, frame: TableLike) -> Table:
    geometry_name = getattr(frame, "active_geometry_name", None)
    columns: dict[str, Column] = {}
    seen: Counter[str] = Counter()
    for key, series in frame.items():
        if geometry_name is not None and key == geometry_name:
            continue
        seen[str(key)] += 1
        count = seen[str(key)]
        columns[str(key) if count == 1 else f"{key} ({count})"] = _as_column(series)
    is_numbered = list(columns) == [str(k) for k in range(len(columns))]
    rows = np.arange(len(frame))
    table = Table(name, columns, rows, conventions=_FRAME, has_header=not is_numbered)
    if geometry_name is None:
        return table
    return replace(table, geometry=frame.geometry.to_numpy(), crs=frame.crs)


def _as_column(series: TableLike) -> Column:
    """Pandas' own kinds of column become objects, with None for what is missing."""
    if isinstance(series.dtype, np.dtype) and series.dtype.kind in "iufbM":
        return np.asarray(series)
    return np.asarray(series.to_numpy(dtype=object, na_value=None))


def _from_shapes(name: str, data: TableLike) -> Table:
    is_one_shape = isinstance(getattr(data, "geom_type", None), str)
    shapes = np.array([data] if is_one_shape else data, dtype=object).ravel()
    if not all(shape is None or hasattr(shape, "geom_type") for shape in shapes):
        raise InputError(
            f"Cannot read {data!r:.60}. Give a file's path, a data frame or Shapely geometries."
        )
    return Table(name, {}, np.arange(len(shapes)), shapes, getattr(data, "crs", None), _FRAME)
