"""A large, tidy file of delimited UTF-8, at the speed of pandas.

Its dialect is worked out from its head, by the same steps as for a small file. At any doubt this
reader steps back, and `delimited.py` reads the file the slow way.
"""

import codecs
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from travelator.files.cells import column_texts, decimal_evidence, filled_cells
from travelator.files.columns.names import coordinate_pairs
from travelator.files.encoding import decode, wide_encoding
from travelator.files.formats.delimited import NO_DELIMITER, lines_and_delimiter
from travelator.files.formats.file import File
from travelator.files.formats.header import ROWS_LOOKED_AT, Row, find_header
from travelator.files.formats.quotes import split_lines
from travelator.files.formats.rows import column_names
from travelator.files.options import Options
from travelator.files.table import Table
from travelator.model.types import Column, Mask

FEWEST_BYTES = 2 << 20  # for less, pandas is not worth importing
_BYTES_AT_ONCE = 1 << 18  # so that they stay in the cache
_LONGEST_FIXED_WIDTH = 60  # bytes


class _Dialect(NamedTuple):
    delimiter: str
    decimal: str
    first_line: int  # of data, counted from 1
    has_header: bool
    dtypes: dict[str, str]  # by the column's name
    has_spaces_before_quotes: bool


def read(file: File) -> Table | None:
    """The table, or None if the file is small, is not delimited text, or is not tidy."""
    dialect = _dialect_of(file) if _may_be_large_text(file) else None
    if dialect is None:
        return None
    is_utf8, has_quotes = _survey(file)
    columns = _read_columns(file, dialect) if is_utf8 else None
    if columns is None or any(map(_may_be_cut_short, columns.values())):
        return None

    size = len(next(iter(columns.values())))
    if has_quotes and size != _count_lines(file) - dialect.first_line + 1:  # a quote spans lines
        return None
    table = Table(
        file.name,
        columns,
        row_numbers=np.arange(dialect.first_line, dialect.first_line + size),
        delimiter=dialect.delimiter,
        has_header=dialect.has_header,
    )
    return table.only(~_blank_rows(list(columns.values())))


def _may_be_large_text(file: File) -> bool:
    if file.size <= FEWEST_BYTES or file.options.get("encoding") or file.options.get("decimal"):
        return False
    is_markup = file.head.lstrip(b"\xef\xbb\xbf \t\r\n").startswith((b"{", b"[", b"<"))
    is_tsplib = b"_SECTION" in file.head
    return not (is_markup or is_tsplib or wide_encoding(file.head))


def _dialect_of(file: File) -> _Dialect | None:
    whole_lines = file.head[: file.head.rfind(b"\n") + 1]
    text, encoding_warning = decode(file.name, whole_lines)
    lines, delimiter = lines_and_delimiter(text, file.options)
    rows = split_lines(lines[: 3 * ROWS_LOOKED_AT], delimiter)
    rows = [row for row in rows if filled_cells(row.cells)]
    if encoding_warning or delimiter == " " or len(rows) < ROWS_LOOKED_AT:
        return None

    header = find_header(rows, file.options)
    body = rows[header.data_start :]
    width = len(body[0].cells)
    if header.cells is None and header.data_start:  # the slow reader warns of what it passes over
        return None
    if header.cells is not None and len(header.cells) != width:
        return None
    names = column_names(header.cells or [""] * width)
    samples = {name: _cells_of(body, position) for position, name in enumerate(names)}
    numeric = set(names)
    if header.cells is not None and width > 1:
        numeric &= _numeric_names(names, file.options)

    proven, doubtful, _ = decimal_evidence(cell for name in numeric for cell in samples[name])
    if delimiter == ";" and doubtful and not proven:
        return None
    return _Dialect(
        delimiter,
        decimal="," if delimiter == ";" and proven == {","} else ".",
        first_line=body[0].number,
        has_header=header.cells is not None,
        dtypes={
            name: "float64" if name in numeric else _text_dtype(samples[name]) for name in names
        },
        has_spaces_before_quotes=f'{delimiter} "' in text,
    )


def _cells_of(rows: list[Row], position: int) -> list[str]:
    return [str(row.cells[position]) for row in rows if position < len(row.cells)]


def _numeric_names(names: list[str], options: Options) -> set[str | None]:
    asked = {options.get("x"), options.get("y"), options.get("weight")}
    return asked | {name for pair in coordinate_pairs(names) for name in (pair.x, pair.y)}


def _text_dtype(sample: list[str]) -> str:
    """Bytes of a fixed width, with room to spare, are far quicker to read than strings."""
    longest = max(len(cell.encode()) for cell in sample)
    if longest >= _LONGEST_FIXED_WIDTH:
        return "object"
    return f"S{longest * 3 // 2 + 10}"


def _pieces(file: File) -> Iterator[bytes]:
    with file.open() as stream:
        while piece := stream.read(_BYTES_AT_ONCE):
            yield piece


def _survey(file: File) -> tuple[bool, bool]:
    """Whether it is UTF-8 from its first byte to its last, and whether it holds any quote."""
    decoder = codecs.getincrementaldecoder("utf-8")()
    has_quotes = False
    try:
        for piece in _pieces(file):
            if not piece.isascii() or decoder.getstate()[0]:  # a letter may span two pieces
                decoder.decode(piece)
            has_quotes = has_quotes or b'"' in piece
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False, has_quotes
    return True, has_quotes


def _count_lines(file: File) -> int:
    line_ends = 0
    is_line_open = False
    for piece in _pieces(file):
        line_ends += piece.count(b"\n")
        is_line_open = not piece.endswith(b"\n")
    return line_ends + 1 if is_line_open else line_ends


def _read_columns(file: File, dialect: _Dialect) -> dict[str, Column] | None:
    import pandas as pd

    # From a path, pandas can read on several cores.
    source = file.content.resolve() if isinstance(file.content, Path) else file.open()
    dtypes = dialect.dtypes
    # Columns go by their positions, which pandas' own types do not allow for.
    blanks: Any = {k: [""] for k, dtype in enumerate(dtypes.values()) if dtype == "float64"}
    try:
        frame = pd.read_csv(
            source,
            sep=dialect.delimiter.replace(NO_DELIMITER, ","),
            header=None,
            skiprows=dialect.first_line - 1,
            dtype=dict(enumerate(dtypes.values())),
            decimal=dialect.decimal,
            keep_default_na=False,
            na_values=blanks,
            skipinitialspace=dialect.has_spaces_before_quotes,  # it is slow, and matters only then
            skip_blank_lines=False,
            compression=None,
        )
    except ValueError:
        return None
    if frame.shape[1] != len(dtypes):
        return None
    return {name: frame[position].to_numpy() for position, name in enumerate(dtypes)}


def _may_be_cut_short(column: Column) -> bool:
    """Whether any cell fills its fixed width."""
    if column.dtype.kind != "S":
        return False
    last_bytes = column.view(np.uint8)[column.itemsize - 1 :: column.itemsize]
    return bool(last_bytes.any())


def _blank_rows(columns: list[Column]) -> Mask:
    """One column, of numbers if there is one, says which rows need a closer look."""
    numeric = [column for column in columns if column.dtype.kind == "f"]
    is_blank: Mask = np.isnan(numeric[0]) if numeric else column_texts(columns[0]) == ""
    for row in np.flatnonzero(is_blank):
        is_blank[row] = not filled_cells([column[row] for column in columns])
    return is_blank
