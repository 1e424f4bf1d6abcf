"""What the columns of coordinates are taken to mean."""

import geopandas as gpd
import pytest
import shapely
from checks import warnings_of
from made_up_files import CLEAN, assert_clean, frame

import travelator as tv


@pytest.mark.parametrize(
    ("text", "options", "warning"),
    [
        (CLEAN, {"x": "lat", "y": "lon"}, "against their names"),
        ("lat,ns,lon,ew\n51.48,N,0.01,W\n51.48,N,0.02,E\n", {}, "lon seems to run west"),
        ("x_ft,y_ft\n0,0\n9,0\n", {"unit": "m"}, "disagree about the unit"),
        ("lat_rad,lon_rad\n0.9,0.1\n", {}, "radians"),
        ('coordinates\n"[4.76, 52.3]"\n', {}, "latitude, longitude"),
        ("Meter\n1,5\n2,5\n30,25\n", {}, "--decimal ,"),
    ],
)
def test_a_doubtful_reading_is_warned_of(write, text, options, warning):
    assert warning in warnings_of(tv.read_places(write("a.csv", text), **options))


def test_flags_settle_a_doubtful_reading(write):
    assert tv.read_places(write("a.csv", "Meter\n1,5\n30,25\n"), decimal=",").xy.tolist() == [
        1.5,
        30.25,
    ]
    assert tv.read_places(write("b.csv", 'position\n"10, 20"\n'), unit="m").xy.tolist() == [
        [10, 20]
    ]


def test_every_kind_of_geometry_is_used_or_skipped_with_a_warning():
    bent = shapely.Polygon([(0, 0), (9, 0), (9, 1), (1, 1), (1, 9), (0, 9)])
    shapes = [
        shapely.box(0, 0, 2, 4),
        bent,
        shapely.MultiPoint([(5, 5), (6, 6)]),
        shapely.Point(7, 7, 3),
        None,
        shapely.Point(),
    ]
    places = tv.read_places(gpd.GeoSeries(shapes))
    assert places.xy[[0, 2, 3, 4]].tolist() == [[1, 2], [5, 5], [6, 6], [7, 7]]
    assert bent.contains(shapely.Point(places.xy[1]))
    assert all(
        text in warnings_of(places)
        for text in ("2 polygons", "multipoint", "(Z)", "skipped 2 rows (4, 5)")
    )


def test_plain_columns_that_look_like_degrees_are_warned_of(write):
    file = write("b.csv", CLEAN.replace("lat,lon", "y,x"))
    assert "--crs EPSG:4326" in warnings_of(tv.read_places(file))
    assert_clean(tv.read_places(file, crs="EPSG:4326"))


def test_a_files_own_system_outranks_the_users():
    places = tv.read_places(frame(), crs=3857)
    assert_clean(places)
    assert "--crs was not used" in warnings_of(places)


def test_a_projected_system_is_for_another_file_unless_the_numbers_cannot_be_degrees(write):
    assert_clean(tv.read_places(write("a.csv", CLEAN), crs=3857))
    assert tv.read_places(write("b.csv", "lat,lon\n5e6,9e5\n"), crs=3857).crs == 3857


def test_an_srid_in_wkt_is_the_system(write):
    assert tv.read_places(write("a.csv", 'wkt\n"SRID=3857;POINT (9e5 5e6)"\n')).crs == 3857


def test_plain_points_get_no_warning():
    assert warnings_of(tv.read_places(frame())) == ""


def test_two_angles_may_share_a_cell(write):
    places = tv.read_places(write("a.csv", "name;position\nA;47°15'N 8°30'E\n"))
    assert places.xy.tolist() == [[8.5, 47.25]]


def test_a_comment_is_the_header_only_if_it_names_every_column(write):
    assert tv.read_places(write("a.csv", "# y,x\n1,2\n3,4\n")).xy[0].tolist() == [2, 1]
    assert tv.read_places(write("b.csv", "# made,up\n1,2\n3,4\n")).xy[0].tolist() == [1, 2]


def test_each_row_of_wkt_is_in_its_own_srid_and_0_is_none(write):
    text = "wkt\nSRID=4326;POINT (9 0)\nSRID=32632;POINT (500000 0)\n"
    assert tv.read_places(write("a.csv", text)).xy.ravel() == pytest.approx([9, 0, 9, 0])
    assert tv.read_places(write("b.csv", "wkt\nSRID=0;POINT (900 5)\n")).crs is None


@pytest.mark.parametrize(
    "shape",
    [
        shapely.Polygon([(179.9, 10), (-179.7, 10), (-179.7, 11), (179.9, 11)]),
        shapely.MultiPolygon([shapely.box(179.9, 10, 180, 11), shapely.box(-180, 10, -179.7, 11)]),
    ],
)
def test_a_polygon_across_180_is_a_place_there(shape):
    assert tv.read_places(gpd.GeoSeries([shape], crs=4326)).xy[0] == pytest.approx((-179.9, 10.5))
