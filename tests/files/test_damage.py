"""A file of each format, cut off or garbled, gives an error that we meant or a finite answer."""

import gzip
import math

import networkx as nx
import numpy as np
import pytest
import xlwt
from hypothesis import settings
from made_up_files import CLEAN, frame, zipped
from made_up_maps import COURT, DOORS, HALL, Sheet, osm, save_osm

import travelator as tv

OSM = osm(
    dict(enumerate(HALL, 1)), [([1, 2, 3], {"highway": "path"}), ([3, 4, 1], {"highway": "path"})]
)


def save(path):
    """Write a small file of the path's format, and give the call that reads it."""
    table = frame().get_coordinates()
    match path.suffix:
        case ".pbf" | ".osm":
            save_osm(path, OSM)
        case ".graphml":
            graph = nx.Graph([(0, 1)])
            nx.set_node_attributes(graph, {0: {"x": 0, "y": 0}, 1: {"x": 3, "y": 4}})
            nx.write_graphml(graph, path)
        case ".dxf":
            sheet = Sheet(path, version="R12", units=0)
            sheet.lines([*HALL, HALL[0]]).lines([*COURT, COURT[0]], "WALLS").save()
            return lambda: tv.diameter(DOORS, space=tv.FloorPlan(path))
        case ".gz":
            path.write_bytes(gzip.compress(CLEAN.encode()))
        case ".zip":
            zipped(path, {"a.csv": CLEAN})
        case ".xls":
            book = xlwt.Workbook()
            sheet = book.add_sheet("a")
            for (row, column), cell in np.ndenumerate(table):
                sheet.write(row, column, cell)
            book.save(path)
        case ".xlsx" | ".ods":
            table.to_excel(path, index=False)
        case ".parquet":
            frame().to_parquet(path)
        case ".kml":
            frame().to_file(path, driver="KML")
        case _:
            frame().to_file(path)
    if path.suffix in (".pbf", ".osm", ".graphml"):
        return lambda: tv.diameter(tv.Network(path))
    return lambda: tv.diameter(tv.read_places(path))


SUFFIXES = "pbf osm graphml dxf gz zip xls xlsx ods parquet gpkg shp fgb geojson kml gpx".split()


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_file_that_is_cut_off_is_an_error_or_loses_nothing(tmp_path, suffix):
    read = save(path := tmp_path / f"a.{suffix}")
    whole = read().time
    data = path.read_bytes()
    refusals = 0
    for size in np.linspace(30, len(data) - 1, 12).astype(int):
        path.write_bytes(data[:size])
        try:
            assert read().time == whole
        except tv.InputError:
            refusals += 1
    assert refusals >= 6


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_garbled_file_is_an_error_or_has_a_finite_answer(tmp_path, suffix):
    read = save(path := tmp_path / f"a.{suffix}")
    data = np.frombuffer(path.read_bytes(), np.uint8)
    random = np.random.default_rng(0)
    refusals = 0
    for attempt in range(settings.default.max_examples):
        garbled = data.copy()
        spots = random.choice(np.flatnonzero(data), 1 + attempt % 8)
        garbled[spots] = random.choice(data, len(spots))
        path.write_bytes(garbled.tobytes())
        try:
            assert math.isfinite(read().time)
        except tv.InputError:
            refusals += 1
    assert refusals
