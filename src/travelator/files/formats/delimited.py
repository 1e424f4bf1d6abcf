"""CSV, and delimited text in all its other forms.

The reader has four steps, and each can be followed on its own:

1. Choose the delimiter, by trying each on the first lines (this file).
2. Split the lines into cells (`quotes.py`).
3. Find the header, below any title or comments (`header.py`).
4. Lay the rows out as columns, and note those that do not fit (`rows.py`).
"""

import io
import re
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from travelator.files.cells import filled_cells, is_value
from travelator.files.formats.file import File
from travelator.files.formats.header import ROWS_LOOKED_AT, find_header
from travelator.files.formats.quotes import rows_with_a_stray_quote, split_lines
from travelator.files.formats.rows import table_from_rows
from travelator.files.options import Options
from travelator.files.table import Table
from travelator.model.phrases import counted, first_few

NO_DELIMITER = "\0"  # for a file of one column; text never holds it

_DELIMITERS = "\t;|, "  # a tie goes to the earlier one
_DECLARATION = re.compile(r'"?sep=([^"\w\n])"?[,;\s]*', re.IGNORECASE)  # Excel's "sep=;"
_LINES_TRIED = 30
_CHARACTERS_TRIED = 20_000  # of each line


def read(file: File) -> Table:
    """Any text at all."""
    lines, delimiter = lines_and_delimiter(file.text, file.options)
    rows = split_lines(lines, delimiter)
    table = replace(table_from_rows(file.name, rows, file.options), delimiter=delimiter)
    strays = rows_with_a_stray_quote(rows, lines) if '"' in file.text else []
    if strays:
        table = table.with_warnings(
            f"{file.name}: a quote opens and does not close in {counted(len(strays), 'row')} "
            f"({first_few(strays)}). It was read as a letter, and the next line as another row."
        )
    if not file.options.get("decimal") and _may_be_decimal_commas(table, lines):
        return table.with_warnings(
            f"{file.name}: each line was read as x,y. If it is one number on a line, pass "
            "--decimal ,"
        )
    return table


def lines_and_delimiter(text: str, options: Options) -> tuple[list[str], str]:
    """The delimiter is the one that the first line declares, or else the one that fits best."""
    lines = io.StringIO(text, newline=None).readlines()
    declaration = _DECLARATION.fullmatch(lines[0]) if lines else None
    if declaration:
        return ["\n", *lines[1:]], declaration[1]  # blanked, so that the rows keep their numbers
    return lines, _choose_delimiter(lines, options)


class _Merit(NamedTuple):
    """How well a delimiter fits. An earlier field outranks all the later ones."""

    known_headings: int  # up to two, in a header that fits the rows
    is_regular: bool  # most rows have the same several cells, and some are numbers
    share_of_values: float
    stays_under_header: bool  # no row has more cells than the header
    splits_anything: bool


_NO_MERIT = _Merit(-1, False, 0.0, False, False)


def _choose_delimiter(lines: list[str], options: Options) -> str:
    filled_lines = [line for line in lines[: 20 * ROWS_LOOKED_AT] if line.strip()]
    head = [line[:_CHARACTERS_TRIED] for line in filled_lines[:_LINES_TRIED]]
    text = "".join(head)
    delimiters = [mark for mark in _DELIMITERS if mark in text]
    if options.get("decimal") == "," and '"' not in text and "," in delimiters:
        delimiters.remove(",")  # with no quotes, it cannot be both
    return max([*delimiters, NO_DELIMITER], key=lambda mark: _merit_of(mark, head, options))


def _merit_of(delimiter: str, lines: list[str], options: Options) -> _Merit:
    rows = [row for row in split_lines(lines, delimiter) if filled_cells(row.cells)]
    if not rows:
        return _NO_MERIT
    header = find_header(rows, options)
    body = [row.cells for row in rows[header.data_start :]] or [rows[-1].cells]
    width, rows_of_that_width = Counter(map(len, body)).most_common(1)[0]
    sample = [cell for cells in body[:20] for cell in filled_cells(cells)[:50]]
    share_of_values = sum(map(is_value, sample)) / len(sample)
    is_regular = width > 1 and rows_of_that_width > len(body) / 2 and share_of_values > 0

    known_headings = 0
    overflows = [False]
    if header.cells is not None:
        overflows = [len(filled_cells(cells)) > len(header.cells) for cells in body]
        # Rows may stop short of the header, if both are clearly split.
        rows_are_wide_enough = len(filled_cells(header.cells)) <= width
        both_are_split = header.known_headings > 1 and width > 1
        if not overflows[0] and (rows_are_wide_enough or both_are_split):
            known_headings = min(header.known_headings, 2)
    return _Merit(known_headings, is_regular, share_of_values, not any(overflows), width > 1)


def _may_be_decimal_commas(table: Table, lines: list[str]) -> bool:
    """Whether "12,5" under a title of one word could as well be a column of single numbers."""
    if table.has_header or table.delimiter != "," or not len(table) or table.row_numbers[0] == 1:
        return False
    first_lines = (lines[number - 1] for number in table.row_numbers[:ROWS_LOOKED_AT])
    return all(re.fullmatch(r"-?\d+,\d+\s*", line) for line in first_lines)
