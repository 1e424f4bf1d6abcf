"""Reading trips."""

import geopandas as gpd
import pytest
import shapely
from made_up_files import ZONES

import travelator as tv


@pytest.mark.parametrize(
    "header",
    [
        "origin_x,origin_y,destination_x,destination_y\n",
        "x1,y1,x2,y2\n",
        "ox,oy,dx,dy\n",
        "From X,From Y,To X,To Y\n",
        "",
    ],
)
def test_the_usual_headers_give_origins_and_destinations(write, header):
    trips = tv.read_trips(write("trips.csv", header + "0,0,3,4\n1,1,7,9\n"))
    assert (trips.origins.xy.tolist(), trips.destinations.xy.tolist()) == (
        [[0, 0], [1, 1]],
        [[3, 4], [7, 9]],
    )


def test_ends_come_from_any_columns_or_from_lines_and_a_doubt_is_an_error(write):
    taxis = tv.read_trips(
        write(
            "a.csv",
            "dropoff_latitude,dropoff_longitude,pickup_latitude,pickup_longitude\n47.26,8.52,47.25,8.5\n",
        )
    )
    assert (taxis.origins.xy.tolist(), taxis.origins.crs) == ([[8.5, 47.25]], "EPSG:4326")
    file = write("b.csv", "p,q,r,s\n0,0,3,4\n")
    assert tv.diameter(tv.read_trips(file, origin="p,q", destination="r,s")).time == 5
    assert tv.diameter(tv.read_trips(file, origin="p", destination="s")).time == 4
    assert tv.diameter(tv.read_trips(write("c.csv", "origin_x,destination_x\n1,8\n"))).time == 7
    assert (
        tv.diameter(tv.read_trips(gpd.GeoSeries([shapely.LineString([(0, 0), (3, 4)])]))).time == 5
    )
    for text, message in [
        ("p,q,r,s\n0,0,3,4\n", "--origin"),
        ("origin,dest\n1,2\n", "file of places"),
        ("x1,y1,x2,y2\n1,2,,\n", "x2 is empty"),
    ]:
        with pytest.raises(tv.InputError, match=message):
            tv.read_trips(write("d.csv", text))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("origin,dest,n\n01,1,2\n01,2,5\n01,1,1\n", {"weight": "n"}),
        ("from,to\n" + "A,B\n" * 3 + "A,C\n" * 5, {}),
        (
            "u,v,n\n01,1,3\n01,2,5\n",
            {"weight": "n", "origin": "u", "destination": "v", "id": "code"},
        ),
        (",A,B,C\nB,0,,0\nA,0,3,5\nC,0,0,0\n", {}),
        (",A,B,C,Total\nA,-,3,5,8\nB,0,-,0,0\nC,0,0,-,0\nTotal,0,3,5,8\n", {}),
        ("zone,01,1,2\n01,0,3,5\n1,0,0,0\n2,0,0,0\n", {}),
    ],
)
def test_trips_by_id_add_up(write, text, options):
    trips = tv.read_trips(write("trips.csv", text), write("zones.csv", ZONES), **options)
    assert (trips.destinations.xy.tolist(), trips.weights.tolist()) == ([[3, 4], [6, 8]], [3, 5])


@pytest.mark.parametrize(
    ("row", "extra", "message"),
    [
        ("01,9,1", "", "unknown places.*'9'"),
        ("01,2,1", "2,D,9,9\n", "repeated.*'2'"),
        ("01,2,-1", "", "weight in column n is '-1'"),
    ],
)
def test_a_bad_trip_is_refused_or_dropped_by_its_row(write, row, extra, message):
    files = write("trips.csv", f"origin,dest,n\n01,1,1\n{row}\n"), write("zones.csv", ZONES + extra)
    with pytest.raises(tv.InputError, match=f"row 3: .*{message}.*--skip-invalid"):
        tv.read_trips(*files, weight="n")
    plan = tv.evaluate(tv.read_trips(*files, weight="n", skip_invalid=True), [])
    assert (plan.time, "Dropped 1 row (3)" in plan.warnings[0]) == (5, True)


def test_a_condition_narrows_the_trips_if_it_can_and_else_the_places(write):
    zones = write("zones.csv", "code,year,x,y\nA,1,0,0\nB,1,3,4\nA,2,0,0\nB,2,6,8\n")
    file = write("trips.csv", "from,to,mode\nA,B,bus\nA,C,rail\n")
    assert tv.diameter(tv.read_trips(file, zones, where=["mode=bus", "year=2"])).time == 10


def test_a_cell_of_a_matrix_that_is_no_count_is_named(write):
    matrix = write("trips.csv", ",A,B\nA,0,3\nB,some,0\n")
    with pytest.raises(tv.InputError, match="row 3: the cell under A is 'some'"):
        tv.read_trips(matrix, write("zones.csv", ZONES))


def test_a_row_with_no_ids_is_skipped_with_a_warning(write):
    trips = tv.read_trips(write("a.csv", "from,to,note\nA,B,\n,,later\n"), write("z.csv", ZONES))
    assert "skipped 1 row (3) with no origin" in tv.evaluate(trips, []).warnings[0]
