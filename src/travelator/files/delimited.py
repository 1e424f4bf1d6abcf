"""Delimited text in all its forms."""

import csv
import io
import re
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

from .encoding import decode
from .grid import column_names, table_of
from .header import LOOKED_AT, Row, filled, find_header
from .names import pairs_in
from .table import Options, Table
from .values import decimal_marks, is_value, texts

LARGE = 2 << 20  # bytes, above which pandas is worth importing
_DELIMITERS = "\t;|, "  # and "\0" stands for none, as text never holds it


def _split(lines: list[str], delimiter: str) -> list[Row]:
    csv.field_size_limit(max(csv.field_size_limit(), 1 << 30))  # a polygon is one field
    if delimiter == " ":
        lines = [re.sub(r"^#\s+", "#", line.replace("\t", " ").strip()) for line in lines]

    def read(lines: list[str], quoted: bool = True, strict: bool = False) -> list[Row]:
        quote = '"' if quoted else None
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict, quotechar=quote)
        return [(reader.line_num, cells) for cells in reader]

    try:
        return read(lines, strict=True)
    except csv.Error:  # a stray quote must not swallow the lines after it
        return [(k, read([line], line.count('"') % 2 == 0)[0][1]) for k, line in enumerate(lines, 1)]


def _sniff(lines: list[str], options: Options) -> str:
    """The delimiter under which a header that we know fits the rows, or else the rows agree and hold numbers."""
    head = [line[:20_000] for line in lines[: 20 * LOOKED_AT] if line.strip()][: LOOKED_AT // 2]

    def merit(delimiter: str) -> tuple[float, ...]:
        if not (rows := [row for row in _split(head, delimiter) if filled(row[1])]):
            return (-1.0,)
        at, start, known = find_header(rows, options)
        body = [cells for _, cells in rows[start:]] or [rows[-1][1]]
        width, agreeing = Counter(map(len, body)).most_common(1)[0]
        header = None if at is None else rows[at][1]
        spills = [header is not None and len(filled(row)) > len(header) for row in body]
        fits = header is not None and not spills[0] and (len(filled(header)) <= width or min(known, width) > 1)
        cells = [cell for row in body[:20] for cell in filled(row)[:50]]
        values = sum(map(is_value, cells)) / len(cells)
        regular = width > 1 and agreeing > len(body) / 2 and values > 0
        return min(known, 2) * fits, regular, values, not any(spills), width > 1

    marks = [mark for mark in _DELIMITERS if any(mark in line for line in head)]
    if options.get("decimal") == "," and not any('"' in line for line in head):
        marks = [mark for mark in marks if mark != ","]
    return max([*marks, "\0"], key=merit)


def _lines(text: str, options: Options) -> tuple[list[str], str]:
    lines = io.StringIO(text, newline=None).readlines()
    if lines and (declared := re.fullmatch(r'"?sep=([^"\w\n])"?[,;\s]*', lines[0], re.I)):
        return ["\n", *lines[1:]], declared[1]
    return lines, _sniff(lines, options)


def read_delimited(name: str, text: str, options: Options) -> Table:
    lines, delimiter = _lines(text, options)
    table = table_of(name, _split(lines, delimiter), options)
    table.delimiter = delimiter
    titled = table.headless and delimiter == "," and len(table) and table.rows[0] > 1
    if titled and all(re.fullmatch(r"-?\d+,\d+\s*", lines[row - 1]) for row in table.rows[:LOOKED_AT]):
        table.warnings.append(f"{name}: each line was read as x,y. If it is one number on a line, pass --decimal ,")
    return table


def read_large(name: str, source: Path | bytes, head: bytes, options: Options) -> Table | None:
    """A large, tidy UTF-8 file at the speed of pandas. Anything doubtful gives None, and takes the slow way."""
    import pandas as pd

    text, guessed = decode(name, head[: head.rfind(b"\n") + 1], None)
    lines, delimiter = _lines(text, options)
    rows = [row for row in _split(lines[: 3 * LOOKED_AT], delimiter) if filled(row[1])]
    if guessed or options.get("encoding") or options.get("decimal") or delimiter == " " or len(rows) < LOOKED_AT:
        return None
    at, start, _ = find_header(rows, options)
    first, width = rows[start][0], len(rows[start][1])
    names = column_names(None if at is None else rows[at][1], width)
    if at is not None and len(rows[at][1]) != width:
        return None
    wanted = {options.get("x"), options.get("y"), options.get("weight")}
    wanted.update(column for pair in pairs_in(names) for column in pair[:2])
    numeric = [k for k, column in enumerate(names) if column in wanted or at is None or width == 1]
    proven, doubtful, _ = decimal_marks(cells[k] for _, cells in rows[start:] for k in numeric if k < len(cells))
    if delimiter == ";" and doubtful and not proven:
        return None
    decimal = "," if delimiter == ";" and proven == {","} else "."
    # Bytes of a fixed width are far quicker to read than strings. A cell that fills them takes the slow way.
    longest = [max(len(cells[k].encode()) for _, cells in rows[start:] if k < len(cells)) for k in range(width)]
    kinds = [
        float if k in numeric else f"S{size * 3 // 2 + 10}" if size < 60 else object for k, size in enumerate(longest)
    ]
    blanks: Any = {k: [""] for k in numeric}
    try:
        frame = pd.read_csv(
            io.BytesIO(source) if isinstance(source, bytes) else source,
            sep="," if delimiter == "\0" else delimiter,
            header=None,
            skiprows=first - 1,
            dtype=dict(enumerate(kinds)),
            decimal=decimal,
            keep_default_na=False,
            na_values=blanks,
            skipinitialspace=f'{delimiter} "' in text,  # it is slow, and matters only before a quote
            skip_blank_lines=False,
            compression=None,
        )
    except ValueError:
        return None
    if frame.shape[1] != width:
        return None
    columns = {column: frame[k].to_numpy() for k, column in enumerate(names)}
    for column in columns.values():
        if column.dtype.kind == "S" and column.view(np.uint8)[column.itemsize - 1 :: column.itemsize].any():
            return None
    table = Table(name, columns, np.arange(first, first + len(frame)), delimiter=delimiter, headless=at is None)
    blank = np.isnan(columns[names[numeric[0]]]) if numeric else texts(columns[names[0]]) == ""
    for k in np.flatnonzero(blank):
        blank[k] = not filled([column[k] for column in columns.values()])
    table.keep(~blank)
    return table
