"""Find the header among a table's first rows, below any title or comments.

First the data is found, as the first full row that holds values. The header is
then the best row of words at or above it.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from travelator.files.cells import cell_text, filled_cells, is_value
from travelator.files.columns.names import is_heading
from travelator.files.options import Options
from travelator.files.where import parse_conditions

ROWS_LOOKED_AT = 60
_CELLS_LOOKED_AT = 100  # of each row


class Row(NamedTuple):
    """A line of delimited text, or a row of a spreadsheet."""

    number: int  # as the user sees it
    cells: Sequence[object]


class Header(NamedTuple):
    """What stands above the data."""

    cells: Sequence[object] | None  # None if there is no header
    data_start: int  # an index into the rows
    known_headings: int = 0


class _Profile(NamedTuple):
    """Counts of one row's cells."""

    position: int
    cells: int
    filled: int
    values: int  # numbers, angles, pairs or geometries
    known_headings: int
    is_comment: bool


def find_header(rows: Sequence[Row], options: Options) -> Header:
    """Where the data starts among some rows, none of them blank, and what its columns are called.

    In "Gates of pier A / name,x,y / A1,0,0" the first row is a title, because it fills only one
    cell. The last is data, because it holds values. The header is the row of words in between.
    """
    profiles = _profiles(rows[:ROWS_LOOKED_AT], options)
    with_values = [row for row in profiles if row.values]
    usual_filled = commonest(row.filled for row in with_values or profiles)

    data = _rows_of_data(profiles, usual_filled)
    first_data = _first_sure_row(data, default=len(profiles))
    header = _best_header(profiles[: first_data + 1], usual_filled, has_data=bool(data))
    if header is not None:
        return Header(rows[header.position].cells, header.position + 1, header.known_headings)

    incomplete = [row for row in profiles[:first_data] if _is_incomplete_data(row, usual_filled)]
    return Header(None, min((row.position for row in data[:1] + incomplete), default=0))


def _is_title(row: _Profile, usual_filled: int) -> bool:
    return row.filled < 2 <= usual_filled


def _rows_of_data(profiles: list[_Profile], usual_filled: int) -> list[_Profile]:
    """The full rows with values or, if none is full, all the rows with values."""
    rows = [
        row
        for row in profiles
        if row.values and not (row.is_comment or _is_title(row, usual_filled))
    ]
    return [row for row in rows if row.filled >= usual_filled] or rows


def _first_sure_row(data: list[_Profile], default: int) -> int:
    """A row with two known headings may be a header that holds a value, as "lat,lon,2024" is."""
    sure = [row for row in data if row.known_headings < 2] or data
    return sure[0].position if sure else default


def _best_header(profiles: list[_Profile], usual_filled: int, has_data: bool) -> _Profile | None:
    """A full row is best, then one with more known headings, and then one with no values."""
    headers = [row for row in profiles if _may_be_header(row, usual_filled)]
    if has_data:  # a tie goes to the row nearest the data; where all is text, to the first row
        headers.reverse()
    return max(
        headers,
        key=lambda row: (row.filled >= usual_filled, row.known_headings, not row.values),
        default=None,
    )


def _may_be_header(row: _Profile, usual_filled: int) -> bool:
    is_mostly_words = not row.values or row.known_headings > row.values
    if _is_title(row, usual_filled) or not is_mostly_words:
        return False
    if row.is_comment:  # it needs a name for each column, as NumPy writes it
        return row.known_headings > 0 and row.filled == usual_filled
    return True


def _is_incomplete_data(row: _Profile, usual_filled: int) -> bool:
    """With no header, a first row such as "500," lacks a cell, and is data all the same."""
    if not row.values or row.cells == 1 or row.is_comment:
        return False
    return row.values == row.filled or not _is_title(row, usual_filled)


def _profiles(rows: Sequence[Row], options: Options) -> list[_Profile]:
    asked_for = _names_asked_for(options)
    profiles = []
    for position, row in enumerate(rows):
        filled = filled_cells(row.cells)[:_CELLS_LOOKED_AT]
        words = [cell for cell in filled if not is_value(cell)]
        profile = _Profile(
            position,
            cells=len(row.cells),
            filled=len(filled),
            values=len(filled) - len(words),
            known_headings=sum(is_heading(word) or word.casefold() in asked_for for word in words),
            is_comment=starts_as_comment(row.cells),
        )
        profiles.append(profile)
    return profiles


def _names_asked_for(options: Options) -> set[str]:
    """A column that the user names is a known heading, whatever it is called."""
    flags = [options.get(flag) for flag in ("x", "y", "id", "weight", "origin", "destination")]
    filtered = [condition.column for condition in parse_conditions(options.get("where"))]
    names = [name for name in (*flags, *filtered) if name]
    return {part.strip().casefold() for name in names for part in str(name).split(",")}


def starts_as_comment(cells: Sequence[object]) -> bool:
    """Whether a row begins with # or //."""
    return cell_text(cells[0]).startswith(("#", "//"))


def commonest(sizes: Iterable[int]) -> int:
    """The size that occurs most, or 0 if there are none."""
    counts = Counter(sizes).most_common(1)
    return counts[0][0] if counts else 0
