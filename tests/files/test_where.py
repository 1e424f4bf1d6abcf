"""Choosing rows."""

import io

import pytest
import shapely
from made_up_maps import layer, said

import travelator as tv

GATES = "id,x,y,pier\nA1,0,0,A\nA2,1,0,A\nB[1],2,0,B\nC*,3,0,\nCD,4,0,C\n"


@pytest.mark.parametrize(
    ("where", "ids"),
    [
        ("pier!=A", "B[1] C* CD"),
        (["pier!=A", "pier != B"], "C* CD"),
        ({"pier!": ["A", ""]}, "B[1] CD"),
        ("id=A*", "A1 A2"),
        ("id=*[1]", "B[1]"),
        ("pier=*", "A1 A2 B[1] CD"),
        ("pier!=*", "C*"),
        ("id=C*", "C*"),
        (["id=A*", "id=CD", "id!=*2"], "A1 CD"),
    ],
)
def test_conditions_may_be_negated_and_hold_wildcards(where, ids):
    assert " ".join(tv.read_places(io.StringIO(GATES), where=where).ids) == ids


def test_a_condition_that_leaves_nothing_is_named():
    with pytest.raises(tv.InputError, match=r"has id!=\*\. The values there are: A1"):
        tv.read_places(io.StringIO(GATES), where="id!=*")


@pytest.mark.parametrize("suffix", ["geojson", "gpkg", "parquet"])
def test_true_matches_a_boolean(tmp_path, suffix):
    gates = layer(shapely.points([(8, 47)] * 3), crs=4326, open=[True, False, None])
    gates["open"] = gates["open"].astype("boolean")
    path = tmp_path / f"a.{suffix}"
    gates.to_parquet(path) if suffix == "parquet" else gates.to_file(path)
    assert [len(tv.read_places(path, where=f"open{is_}true")) for is_ in ("=", "!=")] == [1, 2]


def test_a_blank_location_type_is_0():
    stops = "stop_id,stop_lat,stop_lon,location_type\n1,47,8,\n2,47,8,0\n3,47,8,1\n"
    assert list(tv.read_places(io.StringIO(stops), where="location_type=0").ids) == ["1", "2"]


def test_an_area_keeps_the_places_inside_and_counts_the_rest():
    places = tv.read_places(io.StringIO(GATES), area=shapely.box(0.5, -1, 2, 1))
    assert list(places.ids) == ["A2", "B[1]"]
    assert "Left out 3 places outside the area" in said(tv.evaluate(places))
    with pytest.raises(tv.InputError, match="lies in the --area"):
        tv.read_places(io.StringIO(GATES), area=shapely.box(50, 50, 60, 60))


def test_an_area_may_be_in_another_system_and_is_never_overwritten(run, write, tmp_path):
    gates = write("a.csv", "lon,lat\n8,47\n8.01,47\n9,47\n")
    area = tmp_path / "area.gpkg"
    layer([shapely.box(7.9, 46.9, 8.1, 47.1)], crs=4326).to_crs(2056).to_file(area)
    assert run("evaluate", gates, "--area", area, "--json").json["places"] == 2
    with pytest.raises(tv.InputError, match="is an input"):
        tv.evaluate(tv.read_places(gates, area=area)).save(area)


@pytest.mark.parametrize(
    ("trips", "places"),
    [("from,to\nA1,A2\nA1,CD\n", GATES), ("x1,y1,x2,y2\n0,0,1,0\n0,0,4,0\n", None)],
)
def test_an_area_keeps_the_trips_that_stay_inside(trips, places):
    places = places and io.StringIO(places)
    trips = tv.read_trips(io.StringIO(trips), places, area=shapely.box(-1, -1, 2, 1))
    assert tv.diameter(trips).time == 1


def test_an_area_keeps_some_of_a_networks_nodes():
    streets = shapely.LineString([(0, 0), (0, 9), (4, 9), (4, 0)])
    plan = tv.evaluate(tv.Network(streets, area=shapely.box(-1, -1, 5, 1)))
    assert (plan.places, plan.time) == (2, 22)
