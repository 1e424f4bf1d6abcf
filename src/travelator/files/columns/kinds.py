"""What kind of cells a column holds, judged by most of a sample."""

from collections.abc import Callable
from itertools import islice

from travelator.files.cells import (
    LONGEST_COORDINATES,
    WKT,
    cell_text,
    is_value,
    parse_angle,
    parse_number,
    split_pair,
)
from travelator.files.table import Table
from travelator.model.arrays import sample_step
from travelator.model.types import Column

_CELLS_LOOKED_AT = 1000
_SAMPLE_SIZE = 50


def sample_of(column: Column) -> list[str]:
    """Some cells that are not empty, from all along a column."""
    cells = column[:: sample_step(len(column), _CELLS_LOOKED_AT)]
    return list(islice(filter(None, map(cell_text, cells)), _SAMPLE_SIZE))


def may_hold_text(column: Column) -> bool:
    """Whether the format left the cells' kind open."""
    return column.dtype.kind in "OSU"


def holds_numbers(column: Column) -> bool:
    """Numbers, or angles with a degree sign."""

    def is_number(text: str) -> bool:
        return parse_number(text) is not None or ("°" in text and is_value(text))

    return (column.dtype.kind in "iuf" or may_hold_text(column)) and _mostly(is_number, column)


def holds_coordinates(column: Column) -> bool:
    """Numbers, or angles in any spelling."""
    return holds_numbers(column) or any(map(parse_angle, sample_of(column)[:5]))


def holds_pairs(column: Column) -> bool:
    """Two coordinates in each cell."""

    def is_pair(text: str) -> bool:
        if len(text) >= LONGEST_COORDINATES or parse_number(text) is not None:
            return False
        return split_pair(text) is not None and parse_angle(text) is None

    return may_hold_text(column) and _mostly(is_pair, column)


def holds_wkt(column: Column) -> bool:
    """Geometries as well-known text."""
    return may_hold_text(column) and _mostly(lambda text: bool(WKT.match(text)), column)


def columns_that(holds: Callable[[Column], bool], table: Table) -> list[str]:
    """The names of the columns of one kind."""
    return [name for name, column in table.columns.items() if holds(column)]


def _mostly(fits: Callable[[str], bool], column: Column) -> bool:
    cells = sample_of(column)
    return bool(cells) and 2 * sum(map(fits, cells)) >= len(cells)
