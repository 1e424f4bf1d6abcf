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


NUMBERED = "zone,x,y\n1,0,0\n2,300,0\n3,300,400\n"


@pytest.mark.parametrize(
    ("text", "mean"),
    [
        ("origin,destination,n\n1.0,2.0,10\n1.0,3.0,30\n", 450),
        ("origin,destination,n\n1,2,10\n1,3,30\nTotal,,40\n", 450),
        (",1,2,3\n1,0,10,20\n2,30,0,40\n", 380),
        (",2,3\n1,10,30\n", 450),
        ("from/to,2,3,Total\n1,10,30,40\nTotal,10,30,40\n", 450),
        ('"1","2","3"\n"1",0,10,20\n"2",30,0,40\n"3",0,0,0\n', 380),
        ("zone,1.0,2.0,3.0\n1.0,0,10,20\n2.0,30,0,40\n", 380),
        ("2,3\n1,10,30\n2,0,0\n", 450),
        ("o,2,3,All\n1,10,30,40\nAll,10,30,40\n", 450),
    ],
)
def test_trips_are_read_as_people_save_them(write, text, mean):
    weight = "n" if ",n\n" in text else None
    trips = tv.read_trips(write("a.csv", text), write("z.csv", NUMBERED), weight=weight)
    assert tv.evaluate(trips, [], objective="mean").time == pytest.approx(mean)


def test_a_list_of_trips_with_no_header_is_no_matrix(write):
    trips = tv.read_trips(write("a.csv", "1,2,3\n2,3,1\n"), write("z.csv", NUMBERED))
    assert tv.evaluate(trips, [], objective="mean").time == 350


def test_a_total_under_trips_by_coordinates_is_skipped(write):
    text = "name,x1,y1,x2,y2,n\na,0,0,3,4,1\nTotal,0,0,3,4,\n"
    assert len(tv.read_trips(write("a.csv", text)).origins) == 1


@pytest.mark.parametrize("text", [",1,2\n1,0,0\n2,0,0\n", "zone,1,2\n"])
def test_a_matrix_with_no_trips_is_refused(write, text):
    with pytest.raises(tv.InputError):
        tv.read_trips(write("a.csv", text), write("z.csv", NUMBERED))
