"""Which lines are walked, and which polygons are floor."""

import pytest
import shapely
from made_up_maps import AB, COURT, DETOUR, DIRECT, DOORS, HALL, layer, said, site

import travelator as tv


def streets(tags):
    columns = {key: [value, None] for key, value in tags.items()}
    kind = "fclass" if "fclass" in tags else "highway"
    return layer([DIRECT, DETOUR], **columns | {kind: [tags.get(kind), "footway"]})


@pytest.mark.parametrize(
    ("tags", "reason"),
    [
        ({"highway": "motorway"}, "motorway"),
        ({"fclass": "motorway_link"}, "motorway"),
        ({"highway": "trunk", "motorroad": "yes"}, "motorway"),
        ({"highway": "primary", "foot": "no"}, "closed to walkers"),
        ({"highway": "primary", "other_tags": '"lit"=>"yes","foot"=>"no"'}, "closed to walkers"),
        ({"highway": "service", "access": "private"}, "private"),
        ({"highway": "['motorway', 'motorway_link']"}, "motorway"),
        ({"type": "motorway"}, "motorway"),
        ({"highway": "proposed"}, "not built"),
        ({"highway": "construction", "foot": "yes"}, "not built"),
        ({"railway": "rail"}, "no street"),
    ],
)
def test_lines_that_are_closed_to_walkers_are_left_out_and_counted(tags, reason):
    plan = site(AB, tv.Network(streets(tags)))
    assert plan.time == 1200
    assert f"Left out 1 line: 1 {reason}." in said(plan)


@pytest.mark.parametrize(
    "tags",
    [
        {"highway": "trunk"},
        {"highway": "service", "access": "no", "foot": "yes"},
        {"railway": "platform"},
        {},
    ],
)
def test_other_lines_are_walked(tags):
    assert site(AB, tv.Network(streets(tags))).time == 200


def test_the_users_choice_takes_the_place_of_the_usual_one(run, tmp_path):
    streets({"highway": "motorway"}).set_crs(3857).to_file(path := tmp_path / "a.gpkg")
    for where, nodes in (("highway=*", 4), ("highway!=footway", 2)):
        plan = run("evaluate", "--network", path, "--network-where", where, "--json").json
        assert plan["places"] == nodes
    with pytest.raises(tv.InputError, match=r"1 motorway.*--network-where"):
        site(AB, tv.Network(layer([DIRECT], highway=["motorway"])))


@pytest.mark.parametrize("floor", [shapely.Polygon(HALL), shapely.Polygon(HALL, [COURT])])
@pytest.mark.parametrize(("key", "value"), [("category", "opentobelow"), ("natural", "water")])
def test_a_void_is_a_hole_in_the_floor(floor, key, value):
    polygons = layer([floor, shapely.Polygon(COURT)], **{key: [None, value]})
    plan = site(DOORS, tv.FloorPlan(polygons))
    assert plan.time == pytest.approx(200, abs=0.01)
    assert "Left out 1 polygon as no floor" in said(plan)


@pytest.mark.parametrize(("key", "value"), [("aeroway", "apron"), ("natural", "water")])
def test_what_lies_round_the_building_is_left_out_unless_it_is_asked_for(key, value):
    shapes = [shapely.Polygon(HALL, [COURT]), shapely.box(-50, -50, 300, 300)]
    polygons = layer(shapes, **{key: [None, value]})
    assert site(DOORS, tv.FloorPlan(polygons)).time == pytest.approx(200)
    assert site(DOORS, tv.FloorPlan(polygons, where=f"{key}={value}")).time == 180


def test_polygons_on_several_levels_are_warned_of():
    shapes = [shapely.Polygon(HALL), shapely.Polygon(HALL, [COURT])]
    polygons = layer(shapes, level=[0, 1])
    (warning,) = site(DOORS, tv.FloorPlan(polygons)).warnings
    assert "on 2 levels (0, 1)" in warning
    assert "--floor-plan-where level=0" in warning
    plan = site(DOORS, tv.FloorPlan(polygons, where="level=1"))
    assert (plan.time, plan.warnings) == (pytest.approx(200), ())
    assert site(DOORS, tv.FloorPlan(layer(shapes, level=["0", "0;1"]))).warnings == ()


@pytest.mark.parametrize("column", ["floor_no", "FloorID", "LEVEL_NAME", "Etage", None])
def test_levels_are_known_by_other_names_and_by_heights(column):
    shapes = shapely.force_3d([shapely.Polygon(HALL), shapely.Polygon(HALL, [COURT])], [0, 4])
    polygons = layer(shapes, **({column: ["a", "b"]} if column else {}))
    (warning,) = site(DOORS, tv.FloorPlan(polygons)).warnings
    assert f"{column}=a" in warning if column else "different heights" in warning


def test_a_polygon_on_two_levels_is_on_each():
    shapes = [shapely.Polygon(HALL, [COURT]), shapely.Polygon(COURT)]
    assert site(DOORS, tv.FloorPlan(layer(shapes, level=["0", "0;1"]), where="level=0")).time == 180
