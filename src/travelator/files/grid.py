"""Rows of cells, from delimited text or a spreadsheet, to a table: find the header, and drop what is not data."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..model.errors import InputError
from .limits import MOST_COLUMNS
from .names import is_heading
from .table import Options, Table, conditions
from .values import is_value, text

Row = tuple[int, Sequence[Any]]  # its number and its cells
LOOKED_AT = 60  # rows, to find the header


def filled(cells: Sequence[Any]) -> list[str]:
    return [cell for cell in map(text, cells) if cell]


def is_comment(cells: Sequence[Any]) -> bool:
    return text(cells[0]).startswith(("#", "//"))


def asked_columns(options: Options) -> set[str]:
    named = [options.get(key) for key in ("x", "y", "id", "weight", "origin", "destination")]
    return {part.strip().casefold() for name in (*named, *conditions(options)) if name for part in str(name).split(",")}


def find_header(rows: Sequence[Row], options: Options) -> tuple[int | None, int, int]:
    """The header's position, if there is one, the first data row's, and how many names of the header we know."""
    rows, asked = rows[:LOOKED_AT], asked_columns(options)
    cells = [filled(row)[:100] for _, row in rows]
    are_values = [list(map(is_value, row)) for row in cells]
    values = list(map(sum, are_values))
    known = [
        sum(not value and (is_heading(c) or c.casefold() in asked) for c, value in zip(row, kinds, strict=True))
        for row, kinds in zip(cells, are_values, strict=True)
    ]
    usual = Counter(len(row) for row, count in zip(cells, values, strict=True) if count or not any(values)).most_common(
        1
    )[0][0]
    wide = [len(row) >= min(usual, 2) for row in cells]
    data = [k for k in range(len(rows)) if values[k] and wide[k] and not is_comment(rows[k][1])]
    data = [k for k in data if len(cells[k]) >= usual] or data
    first = next((k for k in data if known[k] < 2), data[0] if data else len(rows))
    headings = [k for k in range(min(first + 1, len(rows))) if wide[k] and (known[k] > values[k] or not values[k])]
    # A remark is the header only if it has a name for each column, as NumPy writes it.
    headings = [k for k in headings if not is_comment(rows[k][1]) or (known[k] and len(cells[k]) == usual)]
    if not headings:  # a first row that lacks a value is data all the same
        partial = [k for k in range(first) if values[k] and len(rows[k][1]) > 1 and not is_comment(rows[k][1])]
        return None, min(data[:1] + [k for k in partial if wide[k] or values[k] == len(cells[k])], default=0), 0
    header = max(headings, key=lambda k: (len(cells[k]) >= usual, known[k], not values[k], k if data else -k))
    return header, header + 1, known[header]


def column_names(header: Sequence[Any] | None, width: int) -> list[str]:
    """A column with no name goes by its number, and a repeated name gets a count."""
    seen, names = Counter[str](), []
    for k in range(width):
        name = (text(header[k]).lstrip("# ") if header is not None and k < len(header) else "") or str(k + 1)
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return names


def table_of(name: str, rows: Sequence[Row], options: Options) -> Table:
    rows = [
        row for row in rows if any(cell is not None and (not isinstance(cell, str) or cell.strip()) for cell in row[1])
    ]
    if not rows:
        raise InputError(f"{name} is empty. Check that it is the right file.")
    if max(len(cells) for _, cells in rows) > MOST_COLUMNS:
        raise InputError(
            f"{name} has more columns than the limit of {MOST_COLUMNS:,}. Check its delimiter and line ends."
        )
    at, start, _ = find_header(rows, options)
    header = None if at is None else rows[at][1]
    body = [row for row in rows[start:] if not (is_comment(row[1]) and not any(map(is_value, row[1][1:])))]
    usual = Counter(len(cells) for _, cells in body).most_common(1)[0][0] if body else 0
    width = len(header) if header else usual
    # If rows often end in an empty field, one field too many is a shift, even though the last is empty.
    shifty = usual == width and any(len(cells) == width and not text(cells[-1]) for _, cells in body)
    grid, flaws = np.full((len(body), width), "", dtype=object), {}
    for k, (number, cells) in enumerate(body):
        grid[k, : len(cells)] = cells[:width]
        if len(cells) > width and (filled(cells[width:]) or (shifty and text(cells[width - 1]))):
            flaws[number] = f"it has {len(cells)} fields, not {width}. Put quotes round text that holds the delimiter."
    named = [bool(header and text(header[k])) for k in range(width)]
    columns = {
        title: grid[:, k]
        for k, title in enumerate(column_names(header, width))
        if named[k] or any(text(cell) for cell in grid[:, k])
    }
    numbers = np.array([number for number, _ in body], dtype=np.intp)
    return Table(name, columns, numbers, headless=header is None, flaws=flaws)
