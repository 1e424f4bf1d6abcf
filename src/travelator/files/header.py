"""Find the header among a table's first rows, below any title or comments."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from .names import is_heading
from .table import Options, conditions
from .values import is_value, text

Row = tuple[int, Sequence[Any]]  # its number and its cells
LOOKED_AT = 60  # rows


class Header(NamedTuple):
    at: int | None  # its position among the rows, if there is one
    start: int  # the position of the first row of data
    known: int  # how many of its names we know


class _Shape(NamedTuple):
    """Counts of one row's cells."""

    at: int
    fields: int
    filled: int
    values: int
    known: int
    comment: bool


def filled(cells: Sequence[Any]) -> list[str]:
    return [cell for cell in map(text, cells) if cell]


def is_comment(cells: Sequence[Any]) -> bool:
    return text(cells[0]).startswith(("#", "//"))


def commonest(sizes: Iterable[int]) -> int:
    return next((size for size, _ in Counter(sizes).most_common(1)), 0)


def _shapes(rows: Sequence[Row], options: Options) -> list[_Shape]:
    flagged = [options.get(key) for key in ("x", "y", "id", "weight", "origin", "destination")]
    asked = {
        part.strip().casefold() for name in (*flagged, *conditions(options)) if name for part in str(name).split(",")
    }
    shapes = []
    for at, (_, row) in enumerate(rows[:LOOKED_AT]):
        cells = filled(row)[:100]
        words = [cell for cell in cells if not is_value(cell)]
        known = sum(is_heading(word) or word.casefold() in asked for word in words)
        shapes.append(_Shape(at, len(row), len(cells), len(cells) - len(words), known, is_comment(row)))
    return shapes


def find_header(rows: Sequence[Row], options: Options) -> Header:
    shapes = _shapes(rows, options)
    usual = commonest(row.filled for row in [row for row in shapes if row.values] or shapes)
    wide = [row for row in shapes if row.filled >= min(usual, 2)]  # a title fills one cell
    data = [row for row in wide if row.values and not row.comment]
    data = [row for row in data if row.filled >= usual] or data
    first = next((row.at for row in [row for row in data if row.known < 2] or data), len(shapes))

    headings = [row for row in wide if row.at <= first and (row.known > row.values or not row.values)]
    # A comment is the header only if it has a name for each column, as NumPy writes it.
    headings = [row for row in headings if not row.comment or (row.known and row.filled == usual)]
    if headings:
        # Of equals, the last above the data. Where all is text, as with trips by id, the first.
        best = max(
            headings, key=lambda row: (row.filled >= usual, row.known, not row.values, row.at * (1 if data else -1))
        )
        return Header(best.at, best.at + 1, best.known)
    # A first row that lacks a value is data all the same.
    above = [row for row in shapes[:first] if row.values and row.fields > 1 and not row.comment]
    partial = [row for row in above if row in wide or row.values == row.filled]
    return Header(None, min((row.at for row in data[:1] + partial), default=0), 0)
