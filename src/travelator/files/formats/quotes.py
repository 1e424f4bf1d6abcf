"""Lines of delimited text as rows of cells, where some quotes may be out of place.

A quoted cell may span lines. But a name such as `"Old Mill` opens a quote too, and must not
swallow the rows up to some later `Pipe 12"`. Such lines are split one by one instead.
"""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence

from travelator.files.cells import WKT, is_value
from travelator.files.formats.header import Row

_LINES_COMPARED = 20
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
    """Whether most of the lines are alike in their cells, their values and their spacing."""
    if any("\n" in cell and WKT.match(cell) for cell in as_one_row):
        return False
    sample = lines[:_LINES_COMPARED]
    as_in_prose = re.compile(rf"{re.escape(delimiter)} \d")
    looks = Counter(
        (tuple(map(is_value, _cells_alone(line, delimiter))), bool(as_in_prose.search(line)))
        for line in sample
    )
    (pattern, _), count = looks.most_common(1)[0]
    is_a_whole_row = len(pattern) >= max(2, len(as_one_row))
    is_telling = any(pattern) or not any(map(is_value, as_one_row))
    return is_a_whole_row and is_telling and count > max(1, len(sample) / 2)


def rows_with_a_stray_quote(rows: list[Row], lines: list[str]) -> list[int]:
    """The numbers of the rows in which an opening quote was taken for a letter."""
    return [
        row.number
        for row in rows
        if lines[row.number - 1].count('"') % 2
        and not any("\n" in str(cell) for cell in row.cells)
        and any(str(cell).startswith('"') for cell in row.cells)
    ]


def _split_alone(lines: list[str], start: int, end: int, delimiter: str) -> Iterator[Row]:
    return (Row(index + 1, _cells_alone(lines[index], delimiter)) for index in range(start, end))


def _cells_alone(line: str, delimiter: str) -> list[str]:
    quote = '"' if line.count('"') % 2 == 0 else None
    return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True, quotechar=quote))
