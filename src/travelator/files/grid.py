"""Rows of cells, from delimited text or a spreadsheet, to a table, without what is not data."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..model.errors import InputError
from .header import Row, commonest, filled, find_header, is_comment
from .limits import MOST_COLUMNS
from .table import Options, Table
from .values import is_value, text

_FAULT = re.compile(r"#[A-Z/0]+[!?]?")  # a spreadsheet's, such as #N/A


def column_names(header: Sequence[Any] | None, width: int) -> list[str]:
    """A column with no name goes by its number, and a repeated name gets a count."""
    seen, names = Counter[str](), []
    for k in range(width):
        name = (text(header[k]).lstrip("# ") if header is not None and k < len(header) else "") or str(k + 1)
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return names


def _is_remark(cells: Sequence[Any], width: int) -> bool:
    """A row that starts as a comment does is data if it holds a value or fills the table, as '#1,#2' may."""
    if not is_comment(cells) or _FAULT.fullmatch(text(cells[0])):
        return False
    return not (len(filled(cells)) == width > 1 or any(map(is_value, cells[1:])))


def table_of(name: str, rows: Sequence[Row], options: Options) -> Table:
    rows = [row for row in rows if any(map(text, row[1]))]
    if not rows:
        raise InputError(f"{name} is empty. Check that it is the right file.")
    if max(len(cells) for _, cells in rows) > MOST_COLUMNS:
        raise InputError(
            f"{name} has more columns than the limit of {MOST_COLUMNS:,}. Check its delimiter and line ends."
        )
    at, start, _ = find_header(rows, options)
    header = None if at is None else rows[at][1]
    usual = commonest(len(cells) for _, cells in rows[start:])
    width = len(header) if header else usual
    body = [row for row in rows[start:] if not _is_remark(row[1], width)]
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
