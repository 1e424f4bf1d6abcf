"""Lines of delimited text as rows of cells, where some quotes may be out of place.

A quoted cell may span lines. But a name such as `"Old Mill` opens a quote too, and must not
swallow the rows up to some later `Pipe 12"`. Such lines are split one by one instead.
"""

import csv
import re
from collections.abc import Iterator, Sequence

from travelator.files.cells import WKT, is_value
from travelator.files.formats.header import Row

_LONGEST_FIELD = 1 << 30  # a polygon is one field


def split_lines(lines: list[str], delimiter: str) -> list[Row]:
    """Each row has the number of its last line."""
    csv.field_size_limit(max(csv.field_size_limit(), _LONGEST_FIELD))
    if delimiter == " ":  # any run of white space, and "# x y" has two cells
        lines = [re.sub(r"^#\s+", "#", line.replace("\t", " ").strip()) for line in lines]
    rows: list[Row] = []
    done = 0
    while done < len(lines):
        rows += _rows_up_to_a_stray_quote(lines, done, delimiter)
        done = rows[-1].number
    return rows


def _rows_up_to_a_stray_quote(lines: list[str], start: int, delimiter: str) -> Iterator[Row]:
    """From the line at `start` on. The lines that the stray quote spans are the last ones given."""
    rest = map(lines.__getitem__, range(start, len(lines)))
    reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
    done = start
    try:
        for cells in reader:
            end = start + reader.line_num
            if end > done + 1 and _are_rows_of_their_own(lines[done:end], cells, delimiter):
                yield from _split_alone(lines, done, end, delimiter)
            else:
                yield Row(end, cells)
            done = end
    except csv.Error:  # the line that showed the fault may itself be sound, so it is tried again
        end = max(done + 1, start + reader.line_num - 1)
        yield from _split_alone(lines, done, end, delimiter)


def _are_rows_of_their_own(lines: list[str], as_one_row: Sequence[str], delimiter: str) -> bool:
    """Whether the first and the last line each have the cells of a whole row, and of like kinds."""
    if any("\n" in cell and WKT.match(cell) for cell in as_one_row):
        return False
    first = _cells_alone(lines[0], delimiter)
    last = _cells_alone(lines[-1], delimiter)
    if min(len(first), len(last)) < 2:
        return False
    if len(first) != len(last) and min(len(first), len(last)) < len(as_one_row):
        return False
    between = (cell for line in lines[1:-1] for cell in line.split(delimiter))
    return any(map(is_value, between)) or any(map(is_value, first)) == any(map(is_value, last))


def _split_alone(lines: list[str], start: int, end: int, delimiter: str) -> Iterator[Row]:
    return (Row(index + 1, _cells_alone(lines[index], delimiter)) for index in range(start, end))


def _cells_alone(line: str, delimiter: str) -> list[str]:
    quote = '"' if line.count('"') % 2 == 0 else None
    return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True, quotechar=quote))
