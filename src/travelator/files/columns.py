"""Whole columns as numbers or geometries."""

import contextlib
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..model.errors import InputError
from ..model.types import Floats, Mask
from .limits import check_brackets
from .table import Options, Sieve, Table
from .values import WKT, decimal_marks, degrees, is_value, number, text, texts

_SAMPLE = 50


class Numbers(NamedTuple):
    """Of shape (rows, columns). A cell that is neither empty nor a number is NaN."""

    values: Floats
    empty: Mask
    in_degrees: bool  # whether any cell was written as an angle


def sample(column: Any) -> list[str]:
    """Some cells that are not empty."""
    return [cell for cell in map(text, column[:: 1 + len(column) // (20 * _SAMPLE)]) if cell][:_SAMPLE]


def is_numeric(column: Any) -> bool:
    cells = sample(column) if column.dtype.kind in "iufOSU" else []
    return bool(cells) and 2 * sum(
        number(cell) is not None or ("°" in cell and is_value(cell)) for cell in cells
    ) >= len(cells)


def _decimal_mark(table: Table, cells: Sequence[Any], angles: bool, options: Options) -> str:
    """Settle what 1,234 or 1.234 means, by the other numbers of the file and then by its delimiter."""
    if given := options.get("decimal"):
        return given
    proven, doubtful, bare = decimal_marks(cells)
    if doubtful is None:
        return "."
    mark = "," if "," in doubtful else "."
    if angles:
        return mark
    if not proven and (mark, table.delimiter) != (".", ","):
        written = (column[:1000] for column in table.columns.values() if column.dtype.kind in "OSU")
        proven = decimal_marks(text(cell) for some in written for cell in some if isinstance(cell, str | bytes))[0]
    if len(proven) == 1:
        return proven.pop()
    if not proven and table.delimiter == ",":
        table.warnings += [
            f"{table.name}: {doubtful} was read as {doubtful.replace(',', '')}. If not, pass --decimal ,"
        ] * (mark == ",")
        return "."
    if not proven and (
        (mark, table.delimiter) == (",", ";") or (mark == "." and not (table.delimiter == ";" and bare))
    ):
        return mark
    raise InputError(
        f"In {table.name}, {doubtful} could hold a decimal mark or a thousands mark. "
        "Name the decimal mark: --decimal . or --decimal ,"
    )


def parse_numbers(
    table: Table, columns: Sequence[Any], options: Options, axes: str = "", angles: bool = False
) -> Numbers:
    """`axes` names each column's axis, if cells may be written as degrees. With `angles` they are known to be."""
    values, empty = np.empty((len(table), len(columns))), np.zeros((len(table), len(columns)), dtype=bool)
    written: dict[int, list[str]] = {}
    for k, column in enumerate(columns):
        if column.dtype.kind in "iuf":
            values[:, k] = column
            if table.format != "array" and (missing := np.isnan(column)).any():
                empty[:, k] = missing
        else:
            written[k] = texts(column).tolist()
    typed = [
        cell
        for k, cells in written.items()
        for cell, raw in zip(cells, columns[k], strict=True)
        if isinstance(raw, str | bytes)
    ]
    joined, as_angles = "".join(typed), False
    decimal = _decimal_mark(table, typed, angles, options)
    plain = decimal == "." and "," not in joined and "_" not in joined  # then Python's own parser serves
    for k, cells in written.items():
        empty[:, k] = [not cell for cell in cells]
        with contextlib.suppress(ValueError):
            if plain:
                values[:, k] = [float(cell or "nan") for cell in cells]
                continue
        for row, (cell, raw) in enumerate(zip(cells, columns[k], strict=True)):
            value = number(cell, decimal if isinstance(raw, str | bytes) else ".")
            if (
                value is None
                and axes
                and (angle := degrees(cell))
                and angle[1] in ("", axes[k])
                and (angles or angle[1] or "°" in cell)
            ):
                value, as_angles = angle[0], True
            values[row, k] = np.nan if value is None else value
    return Numbers(values, empty, as_angles)


def read_weights(sieve: Sieve, options: Options) -> Floats | None:
    if (asked := options.get("weight")) is None:
        return None
    table = sieve.table
    column = table.find(asked, "--weight")
    weights = parse_numbers(table, [table.columns[column]], options).values[:, 0]
    sieve.reject(
        ~(np.isfinite(weights) & (weights >= 0)),
        lambda k: (
            f"the weight in column {column} is {text(table.columns[column][k])!r}, and must be a number, not negative."
        ),
    )
    return weights


def wkt_columns(table: Table) -> list[str]:
    cells = {name: sample(column) for name, column in table.columns.items() if column.dtype.kind in "OSU"}
    return [
        name for name, some in cells.items() if some and 2 * sum(bool(WKT.match(cell)) for cell in some) >= len(some)
    ]


def geometries(sieve: Sieve, column: str | None = None) -> Any:
    """The table's geometries, from a column of WKT if it has none of its own. None if it has neither."""
    table = sieve.table
    if column is None and table.geometry is not None:
        return table.geometry
    if not (found := [column] if column else wkt_columns(table)):
        return None
    if len(found) > 1:
        raise InputError(f"{table.name} has several columns of WKT: {', '.join(found)}. Name one with --x.")
    import shapely

    cells = texts(table.columns[found[0]])
    for k, cell in enumerate(cells):
        if cell.count("(") > 100:
            check_brackets(table.name, cell.encode())
        if (match := WKT.match(cell)) and match[1]:
            table.crs, cells[k] = f"EPSG:{match[1]}", cell.partition(";")[2]
    with np.errstate(all="ignore"):
        shapes = shapely.from_wkt([cell or None for cell in cells], on_invalid="ignore")
    sieve.reject(
        shapely.is_missing(shapes) & (cells != ""),
        lambda k: f"column {found[0]} holds {cells[k]!r:.60}, which is not WKT.",
    )
    return shapes
