"""A site with no links: what the summary and the picture say of it."""

import geopandas as gpd
import pytest
import shapely
from made_up_maps import DETOUR, HALL, layer, line

import travelator as tv

LINES = {
    line((0, 0), (100, 0)): "path",
    line((100.5, 0), (150, 0)): "path",
    line((150.01, 0), (200, 0)): "path",
    DETOUR: "path",
    line((0, 0), (200, 500)): "motorway",
    line((50, 20), (55, 20)): "path",
    line((600, 0), (600, 500)): "path",
}
PLACES = tv.Places([(0, -7), (200, 0), (600, 0), (0, 900)], unit="m", ids=list("ABCD"))
STREETS = tv.Network(layer(LINES, highway=list(LINES.values())), max_snap="50m")


def legend_of(plan):
    return [text.get_text() for text in plan.plot().get_legend().get_texts()]


def test_the_picture_of_a_network_shows_all_that_was_found():
    plan = tv.evaluate(PLACES, space=STREETS)
    assert legend_of(plan)[:8] == [
        "Streets",
        "Left out",
        "Islands, left out",
        "Cut off",
        "Walk from a place",
        "Joined (1)",
        "Near misses (1)",
        "Places left out (2)",
    ]
    assert "7 m off" in [text.get_text() for text in plan.plot().texts]


def test_the_summary_counts_it():
    plan = tv.evaluate(PLACES, space=STREETS)
    assert plan.notes == (
        "Left out 1 line: 1 motorway.",
        "Joined the lines at 1 gap, up to 0.01 m wide.",
        "Left out 1 tiny island of streets, 5 m long in all.",
        "The network has 2 unconnected parts.",
        "Joined 1 place to the network by a straight walk: typically 7 m, and at most 7 m.",
    )
    assert all(note in str(plan) for note in plan.notes)
    assert plan.places == 2
    assert "Dropped 1 place farther than 50 m from the network: D (400 m)." in plan.warnings
    assert "cover only the largest" in plan.warnings[-1]


def test_places_that_are_cut_off_are_refused_once_links_are_judged():
    with pytest.raises(tv.InputError, match="2 unconnected parts"):
        tv.evaluate(PLACES, [], space=STREETS)


def test_the_findings_are_layers_too_but_only_with_no_new_links(tmp_path):
    tv.evaluate(PLACES, space=STREETS).save(path := tmp_path / "a.gpkg")
    assert gpd.read_file(path, layer="near_misses").geometry[0].wkt == "MULTIPOINT ((100 0))"
    tv.locate(PLACES, tv.Walkway(2), space=STREETS).save(path)
    assert "near_misses" not in list(gpd.list_layers(path)["name"])


def test_a_floor_plan_is_described_with_no_places(run, write, tmp_path):
    hall = write("hall.csv", f'wkt\n"{shapely.Polygon(HALL)}"\n')
    result = run("evaluate", "--floor-plan", hall, "--unit", "m", "-o", tmp_path / "a.png")
    assert "4 places, at corners of the floor" in result.out
    assert "Give a file of places" in run("locate", "--floor-plan", hall, "--speed", "2").err


def test_the_picture_of_a_floor_shows_its_walls_and_parts():
    space = tv.FloorPlan(shapely.Polygon(HALL), walls=line((150, 0), (150, 100)))
    assert legend_of(tv.evaluate(None, space=space))[:3] == ["Building", "Other parts", "Walls"]
