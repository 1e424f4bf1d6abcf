"""Which of a table's columns hold the places' coordinates. A doubt is an error, not a guess."""

from collections.abc import Sequence

import numpy as np

from travelator.files.columns import names
from travelator.files.columns.kinds import columns_that, holds_coordinates, holds_pairs, holds_wkt
from travelator.files.columns.numbers import read_column, read_numbers
from travelator.files.columns.positions import (
    Positions,
    positions_from_columns,
    positions_from_shapes,
)
from travelator.files.reading import Reading
from travelator.model.crs import parse_crs
from travelator.model.errors import InputError
from travelator.model.types import Floats

_AGREEMENT = 1e-4  # rival columns that differ by no more than this give the same positions


def find_positions(reading: Reading) -> Positions:
    """From the columns that were asked for, else the geometry, else the columns that fit."""
    table = reading.table
    x = reading.options.get("x")
    y = reading.options.get("y")
    if y and not x:
        raise InputError("--y needs --x as well.")
    if x:
        asked = [table.column_for(flag, name) for flag, name in (("--x", x), ("--y", y)) if name]
        return positions_from_columns(reading, asked)
    if table.geometry is not None:
        return positions_from_shapes(reading, table.geometry, None)
    return positions_from_columns(reading, _coordinate_columns(reading))


def agreed_pair(reading: Reading, pairs: list[names.ColumnPair], flags: str) -> tuple[str, str]:
    """The fullest pair of columns, provided that its rivals give the same positions."""
    table = reading.table
    repeats = [pair._replace(x=f"{pair.x} (2)") for pair in pairs]
    repeats += [pair._replace(y=f"{pair.y} (2)") for pair in pairs]
    if len(pairs) == 1:  # a second column of one name is a rival too
        pairs = pairs + [pair for pair in repeats if {pair.x, pair.y} <= set(table.columns)]
    rivals = _serious_rivals(reading, pairs)
    if len(rivals) == 1:
        return rivals[0].x, rivals[0].y

    def positions_in(pair: names.ColumnPair) -> Floats:
        columns = [table.columns[pair.x], table.columns[pair.y]]
        return read_numbers(reading, columns, "xy", pair.in_degrees).values

    positions = [positions_in(pair) for pair in rivals]
    with np.errstate(invalid="ignore"):
        disagree = any((np.abs(other - positions[0]) > _AGREEMENT).any() for other in positions[1:])
    if disagree:
        listed = "; ".join(f"{pair.x} and {pair.y}" for pair in rivals)
        raise InputError(
            f"{table.name} has rival coordinate columns that disagree: {listed}. "
            f"Choose with {flags}. Its columns are: {table.list_columns()}."
        )
    fullest = rivals[np.argmax([np.isfinite(xy).sum() for xy in positions])]
    return fullest.x, fullest.y


def _serious_rivals(reading: Reading, pairs: list[names.ColumnPair]) -> list[names.ColumnPair]:
    """The pairs that hold numbers and suit the user's coordinate system, with degrees first."""
    columns = reading.table.columns
    filled = [
        pair
        for pair in pairs
        if holds_coordinates(columns[pair.x]) or holds_coordinates(columns[pair.y])
    ]
    rivals = filled or pairs[:1]
    crs = parse_crs(reading.options.get("crs"))
    if crs is not None and not crs.is_geographic:
        rivals = [pair for pair in rivals if not pair.in_degrees] or rivals
    return sorted(rivals, key=lambda pair: not pair.in_degrees)


def _coordinate_columns(reading: Reading) -> Sequence[str]:
    table = reading.table
    pairs = names.coordinate_pairs(table.columns)
    if pairs:
        return agreed_pair(reading, pairs, "--x and --y")
    with_both = columns_that(holds_wkt, table) or columns_that(holds_pairs, table)
    if len(with_both) == 1:
        return with_both

    numeric = _free_numeric_columns(reading)
    is_bare_frame = table.conventions.is_frame and not table.paths and len(table.columns) == 2
    if len(numeric) == 2 and (is_bare_frame or not table.has_header):
        return numeric

    numeric = [name for name in numeric if name not in names.id_columns(numeric)]
    has_lone_axis = any(names.axis_of(name) not in (None, names.PLAIN_X) for name in table.columns)
    if len(numeric) == 1 and not has_lone_axis:
        is_unnamed = not table.has_header or len(table.columns) == 1
        if is_unnamed or names.is_along_a_line(numeric[0]):
            return numeric
    raise InputError(
        f"Cannot tell which columns of {table.name} are the coordinates. Name them with --x and "
        f"--y, or --x alone for places on a line. Its columns are: {table.list_columns()}."
    )


def _free_numeric_columns(reading: Reading) -> list[str]:
    """The columns of numbers, without the ids, the weights and a first one that counts the rows."""
    table = reading.table
    asked = (reading.options.get("id"), reading.options.get("weight"))
    taken = {table.column_named(name) for name in asked if name}
    numeric = [name for name in columns_that(holds_coordinates, table) if name not in taken]
    if not table.has_header and len(numeric) == 3:
        first = read_column(reading, numeric[0])
        if len(table) > 2 and first[0] in (0, 1) and (np.diff(first) == 1).all():
            return numeric[1:]
    return numeric
