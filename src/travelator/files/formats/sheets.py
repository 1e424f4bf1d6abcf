"""The cells of a workbook's sheets, as the user sees them.

Calamine reads every kind of workbook, but gives values alone. An .xlsx goes to openpyxl, which
also tells a cell's number format, and whether it holds a formula that was never worked out.
"""

import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias

from travelator.files.formats.file import File
from travelator.files.formats.header import Row
from travelator.model.errors import InputError, import_extra

Cell: TypeAlias = Any  # openpyxl ships no types

_PADDED_WITH_ZEROS = re.compile(r"00+")  # the number format that shows 7 as 0007


class Sheet(NamedTuple):
    """The rows that are not blank."""

    rows: list[Row]
    is_visible: bool


def read_with_calamine(file: File) -> dict[str, Sheet]:
    """The sheets of an .xls, .xlsb or .ods, by their titles."""
    calamine = import_extra("python_calamine", "excel", "Reading .xls and .ods files")
    sheets = {}
    try:
        with file.open() as stream, calamine.load_workbook(stream) as workbook:
            for about in workbook.sheets_metadata:
                if about.typ == calamine.SheetTypeEnum.WorkSheet:
                    cells = workbook.get_sheet_by_name(about.name).to_python(skip_empty_area=False)
                    is_visible = about.visible == calamine.SheetVisibleEnum.Visible
                    sheets[about.name] = Sheet(_filled_rows(cells), is_visible)
    except BaseException as error:
        if type(error).__name__ != "PanicException":  # Rust's, which is no `Exception`
            raise
        raise InputError(f"{file.name} is damaged or cut short. Save it afresh.") from None
    return sheets


def read_xlsx(file: File) -> dict[str, Sheet]:
    """The sheets by their titles."""
    stored = _load_xlsx(file, data_only=True)
    lacks_values = any(
        _may_lack_value(cell) for _, rows in stored.values() for row in rows for cell in row
    )
    typed = _load_xlsx(file, data_only=False) if lacks_values else stored

    sheets = {}
    for title, (is_visible, rows) in stored.items():
        _, typed_rows = typed[title]
        cells = (list(map(_as_shown, *pair)) for pair in zip(rows, typed_rows, strict=True))
        sheets[title] = Sheet(_filled_rows(cells), is_visible)
    return sheets


def _load_xlsx(file: File, data_only: bool) -> dict[str, tuple[bool, list[Sequence[Cell]]]]:
    """Whether each sheet is visible, and its rows: with formulas' values, or else the formulas."""
    openpyxl = import_extra("openpyxl", "excel", "Reading Excel files")
    sheets = {}
    with file.open() as stream:
        for sheet in openpyxl.load_workbook(stream, read_only=True, data_only=data_only).worksheets:
            sheet.reset_dimensions()  # the stated ones are often wrong
            sheets[sheet.title] = (sheet.sheet_state == "visible", list(sheet.iter_rows()))
    return sheets


def _may_lack_value(cell: Cell) -> bool:
    """A formula that gave empty text has a type of its own, and a gap between cells has no row."""
    return cell.value is None and cell.data_type == "n" and hasattr(cell, "row")


def _as_shown(stored: Cell, typed: Cell) -> object:
    if typed.data_type == "f" and _may_lack_value(stored):
        return "=a formula with no stored value; open and save the file"
    if type(stored.value) is int and _PADDED_WITH_ZEROS.fullmatch(stored.number_format):
        return str(stored.value).zfill(len(stored.number_format))
    return stored.value


def _filled_rows(rows: Iterable[Sequence[object]]) -> list[Row]:
    return [
        Row(number, cells)
        for number, cells in enumerate(rows, 1)
        if any(cell not in (None, "") for cell in cells)
    ]
