"""Workbooks."""

import io

import openpyxl
import pandas as pd
from made_up_files import NAMES, XY, ZONES, assert_clean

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
