"""Workbooks of Excel and OpenDocument. Each sheet is a layer."""

from dataclasses import replace
from pathlib import PurePosixPath

from travelator.files.cells import filled_cells, is_value
from travelator.files.columns.names import End, end_of
from travelator.files.formats.archive import members_of
from travelator.files.formats.file import File
from travelator.files.formats.header import Row, find_header
from travelator.files.formats.rows import table_from_rows
from travelator.files.formats.sheets import read_with_calamine, read_xlsx
from travelator.files.options import asked_layers, choose_layer
from travelator.files.table import Table

_XLS_MAGIC = b"\xd0\xcf\x11\xe0"
_IN_XLSX = PurePosixPath("xl/workbook.xml")
_IN_ODS_OR_XLSB = {PurePosixPath("content.xml"), PurePosixPath("xl/workbook.bin")}


def read(file: File) -> Table | None:
    """The sheet that was asked for, or else the only visible one that looks like the data."""
    members = members_of(file) or ()
    if _IN_XLSX in members:
        sheets = read_xlsx(file)
    elif file.head.startswith(_XLS_MAGIC) or not _IN_ODS_OR_XLSB.isdisjoint(members):
        sheets = read_with_calamine(file)
    else:
        return None

    sheets = {title: sheet for title, sheet in sheets.items() if sheet.rows}
    asked = asked_layers(file.options)
    shown = [title for title, sheet in sheets.items() if sheet.is_visible or title in asked]
    usable = [title for title in shown if _is_usable(sheets[title].rows, file)]
    title = choose_layer(file.name, list(sheets), usable or shown, file.options, file.role)
    name = f"{file.name} (sheet {title})" if len(sheets) > 1 else file.name
    return replace(table_from_rows(name, sheets[title].rows, file.options), layer=title)


def _is_usable(rows: list[Row], file: File) -> bool:
    """Whether a sheet has data under headings that we know, and holds trips only if it should."""
    header = find_header(rows, file.options)
    if header.known_headings and file.role in ("places", "trips"):
        ends = {end_of(heading) for heading in filled_cells(header.cells or ())}
        holds_trips = ends >= set(End)
        if holds_trips != (file.role == "trips"):
            return False
    if header.known_headings > 1:
        return True
    first_rows = rows[header.data_start :][:20]
    has_values = any(is_value(cell) for row in first_rows for cell in row.cells)
    return has_values and bool(header.known_headings or file.options.get("layer"))
