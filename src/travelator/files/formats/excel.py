"""Excel workbooks. Each sheet is a layer."""

from dataclasses import replace
from pathlib import PurePosixPath

from travelator.files.cells import filled_cells, is_value
from travelator.files.columns.names import End, end_of
from travelator.files.formats.archive import members_of
from travelator.files.formats.file import File
from travelator.files.formats.header import Row, find_header
from travelator.files.formats.rows import table_from_rows
from travelator.files.options import choose_layer
from travelator.files.table import Table
from travelator.model.errors import import_extra


def read(file: File) -> Table | None:
    """The sheet that was asked for, or else the only one that looks like the data."""
    if PurePosixPath("xl/workbook.xml") not in (members_of(file) or ()):
        return None
    sheets = _read_sheets(file)
    usable = [title for title, rows in sheets.items() if _is_usable(rows, file)]
    title = choose_layer(file.name, list(sheets), usable or list(sheets), file.options, file.role)
    name = f"{file.name} (sheet {title})" if len(sheets) > 1 else file.name
    return replace(table_from_rows(name, sheets[title], file.options), layer=title)


def _read_sheets(file: File) -> dict[str, list[Row]]:
    """The rows that are not blank, of each sheet that has any."""
    openpyxl = import_extra("openpyxl", "excel", "Reading Excel files")
    sheets = {}
    with file.open() as stream:
        for sheet in openpyxl.load_workbook(stream, read_only=True, data_only=True).worksheets:
            sheet.reset_dimensions()  # the stated ones are often wrong
            rows = [
                Row(number, cells)
                for number, cells in enumerate(sheet.iter_rows(values_only=True), 1)
                if any(cell not in (None, "") for cell in cells)
            ]
            if rows:
                sheets[sheet.title] = rows
    return sheets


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
