"""Rows of cells, from delimited text or a spreadsheet, as a table without what is not data."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from travelator.files.cells import cell_text, filled_cells, is_value
from travelator.files.formats.header import Row, commonest, find_header, starts_as_comment
from travelator.files.limits import MOST_COLUMNS
from travelator.files.options import Options
from travelator.files.table import Table
from travelator.model.errors import InputError

_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]?")  # such as #N/A
_CORNER = "origin"


def table_from_rows(name: str, rows: Sequence[Row], options: Options) -> Table:
    """Blank rows, titles, comments, and columns with no name and no cells are left out."""
    rows = [row for row in rows if any(map(cell_text, row.cells))]
    if not rows:
        raise InputError(f"{name} is empty. Check that it is the right file.")
    if max(len(row.cells) for row in rows) > MOST_COLUMNS:
        raise InputError(
            f"{name} has more columns than the limit of {MOST_COLUMNS:,}. "
            "Check its delimiter and line ends."
        )

    rows = _with_corner(rows)
    header = find_header(rows, options)
    usual_width = commonest(len(row.cells) for row in rows[header.data_start :])
    headings = header.cells or [""] * usual_width
    width = len(headings)
    body = _without_comments(rows[header.data_start :], width)

    grid = np.full((len(body), width), "", dtype=object)
    for position, row in enumerate(body):
        grid[position, : len(row.cells)] = row.cells[:width]
    columns = {
        column_name: cells
        for column_name, heading, cells in zip(
            column_names(headings), headings, grid.T, strict=True
        )
        if cell_text(heading) or any(map(cell_text, cells))
    }
    return Table(
        name,
        columns,
        row_numbers=np.array([row.number for row in body], dtype=np.intp),
        has_header=header.cells is not None,
        flaws=_overflowing_rows(body, width, usual_width),
        warnings=()
        if header.cells
        else _doubts_about_titles(name, rows[: header.data_start], width),
    )


def _with_corner(rows: list[Row]) -> list[Row]:
    """R writes no heading over the rows' names, so its first row is a cell short of the rest."""
    top, *body = rows
    width = len(top.cells)
    if width < 2 or len(body) < 2 or any(len(row.cells) != width + 1 for row in body):
        return rows
    side = [cell_text(row.cells[0]) for row in body]
    headings = filled_cells(top.cells)
    is_matrix = set(side) <= set(headings) or set(headings) <= set(side)
    if not (is_matrix and len(set(side)) == len(side) and len(set(headings)) == width):
        return rows
    return [Row(top.number, [_CORNER, *top.cells]), *body]


def column_names(headings: Sequence[object]) -> list[str]:
    """A column with no heading goes by its number, and a repeated heading gets a count."""
    seen: Counter[str] = Counter()
    names = []
    for number, heading in enumerate(headings, 1):
        name = cell_text(heading).lstrip("# ") or str(number)
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return names


def _without_comments(rows: Sequence[Row], width: int) -> list[Row]:
    """Where ids start as comments do, a row with all its cells is data even if they are empty."""
    data = [row for row in rows if not _is_comment(row.cells, width)]
    if not any(starts_as_comment(row.cells) for row in data):
        return data
    return [row for row in rows if len(row.cells) == width > 1 or not _is_comment(row.cells, width)]


def _doubts_about_titles(name: str, titles: Sequence[Row], width: int) -> tuple[str, ...]:
    """With no header, a title such as "A1,," could be a first place that lacks its coordinates."""
    return tuple(
        f"{name}: row {row.number} was taken for a title, since it has no coordinates."
        for row in titles
        if len(row.cells) == width > 1 and not starts_as_comment(row.cells)
    )


def _is_comment(cells: Sequence[object], width: int) -> bool:
    """A row that starts as a comment is data if it holds a value or is full, as "#1,#2" may be."""
    if not starts_as_comment(cells) or _SPREADSHEET_ERROR.fullmatch(cell_text(cells[0])):
        return False
    is_full = width > 1 and len(filled_cells(cells)) == width
    return not (is_full or any(map(is_value, cells[1:])))


def _overflowing_rows(body: list[Row], width: int, usual_width: int) -> dict[int, str]:
    """The rows whose cells have been shifted by a delimiter in the text, by their numbers."""
    # Where the last column may be empty, a shifted row may end in an empty cell too.
    last_may_be_empty = usual_width == width and any(
        len(row.cells) == width and not cell_text(row.cells[-1]) for row in body
    )
    flaws = {}
    for number, cells in body:
        if len(cells) <= width:
            continue
        if filled_cells(cells[width:]) or (last_may_be_empty and cell_text(cells[width - 1])):
            flaws[number] = (
                f"it has {len(cells)} fields, not {width}. "
                "Put quotes round text that holds the delimiter."
            )
    return flaws
