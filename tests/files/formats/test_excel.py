"""Workbooks."""

import io

import openpyxl
import pandas as pd
import pytest
import xlwt
from made_up_files import NAMES, XY, ZONES, assert_clean, frame

import travelator as tv


def test_the_sheet_with_the_data_is_found_below_its_title(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Position of each gate"])
    sheet = book.create_sheet("Gates")
    sheet.append(["Gates"])
    sheet.append([])
    sheet.append([None, "name", "lon", "lat"])
    for name, (lon, lat) in zip(NAMES, XY.tolist(), strict=True):
        sheet.append([None, name, lon, lat])
    book.save(tmp_path / "gates.xlsx")
    assert_clean(tv.read_places(tmp_path / "gates.xlsx"))


def test_places_and_trips_are_told_apart_in_one_workbook(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "a.xlsx") as book:
        pd.DataFrame({"from": ["A"], "to": ["B"]}).to_excel(book, sheet_name="Trips", index=False)
        pd.read_csv(io.StringIO(ZONES)).to_excel(book, sheet_name="Zones", index=False)
    assert tv.diameter(tv.read_trips(path, path)).time == 5


def test_old_excel_and_opendocument_are_read(tmp_path):
    table = frame().assign(lon=XY[:, 0], lat=XY[:, 1]).drop(columns="geometry")
    table.to_excel(tmp_path / "a.ods", index=False)
    book = xlwt.Workbook()
    sheet = book.add_sheet("Gates")
    for row, cells in enumerate([list(table), *table.to_numpy().tolist()], 2):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    hidden = book.add_sheet("Old")
    hidden.visibility = 1
    for column, cell in enumerate(["lon", "lat"]):
        hidden.write(0, column, cell)
        hidden.write(1, column, 1)
    book.save(tmp_path / "a.xls")
    assert_clean(tv.read_places(tmp_path / "a.ods"))
    assert_clean(tv.read_places(tmp_path / "a.xls"))


def workbook(path, *rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.active["A2"].number_format = "0000"
    book.save(path)
    return book


def test_an_id_keeps_the_zeros_that_it_is_shown_with(tmp_path):
    workbook(tmp_path / "a.xlsx", ["id", "x", "y"], [7, 0, 0], [8, 1, 1])
    assert list(tv.read_places(tmp_path / "a.xlsx").ids) == ["0007", "8"]


def test_a_row_of_formulas_with_no_values_is_an_error(tmp_path):
    workbook(tmp_path / "a.xlsx", ["id", "x", "y"], [1, 0, 0], ["=A2+1", "=B2+1", "=C2"], [3, 1, 1])
    with pytest.raises(tv.InputError, match=r"row 3.*formula with no stored value"):
        tv.read_places(tmp_path / "a.xlsx")


def test_a_hidden_sheet_is_read_only_on_request(tmp_path):
    book = workbook(tmp_path / "a.xlsx", [1, 2], [3, 4])
    hidden = book.create_sheet("Old")
    hidden.sheet_state = "hidden"
    hidden.append(["x", "y"])
    hidden.append([9, 9])
    book.save(tmp_path / "a.xlsx")
    assert len(tv.read_places(tmp_path / "a.xlsx")) == 2
    assert len(tv.read_places(tmp_path / "a.xlsx", layer="Old")) == 1
