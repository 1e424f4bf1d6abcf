"""Walls in a floor of polygons."""

import math

import pytest
import shapely
from made_up_maps import DOORS, HALL, Sheet, box, layer, line, said, site

import travelator as tv

FLOOR = shapely.Polygon(HALL)
ROUND_THE_WALL = 2 * math.hypot(90, 45)


@pytest.mark.parametrize(
    "walls",
    [
        line((100, 0), (100, 95)),
        line((100, 0.05), (100, 95)),
        shapely.box(99.999, 0, 100.001, 95),
        [line((100, -5), (100, 50)), line((100, 50.08), (100, 95))],
        [shapely.box(99.999, 0, 100, 50), shapely.box(100, 50, 100.001, 95)],
    ],
    ids=["line", "short of the edge", "polygon", "with a crack", "corner to corner"],
)
def test_no_one_slips_through_a_wall(walls):
    plan = site(DOORS, tv.FloorPlan(FLOOR, walls=walls))
    assert plan.time == pytest.approx(ROUND_THE_WALL, abs=0.01)


def test_a_door_is_walked_through():
    walls = [line((100, 0), (100, 49.5)), line((100, 50.5), (100, 100))]
    assert site(DOORS, tv.FloorPlan(FLOOR, walls=walls)).time == pytest.approx(180)


def test_a_closed_line_round_a_place_is_a_room_and_not_a_block():
    with pytest.raises(tv.InputError, match="2 unconnected parts"):
        site(DOORS, tv.FloorPlan(FLOOR, walls=shapely.LinearRing(box(5, 40, 30, 60))))


def test_a_place_in_the_hollow_of_a_wall_steps_out_of_it():
    walls = [line((50, 0), (50, 90)), line((50.3, 0), (50.3, 90)), line((50, 90), (50.3, 90))]
    plan = site([(10, 50), (50.1, 50)], tv.FloorPlan(FLOOR, walls=walls))
    assert plan.time == pytest.approx(40.1, abs=0.01)


def test_walls_are_a_file_or_a_layer_of_the_floor_plans_own(tmp_path, run, write):
    path = tmp_path / "hall.gpkg"
    layer([FLOOR], crs=3857).to_file(path, layer="floor")
    layer([line((100, 0), (100, 95))], crs=3857).to_file(path, layer="partitions")
    other = tmp_path / "walls.geojson"
    layer([line((100, 0), (100, 95))], crs=3857).to_crs(4326).to_file(other)
    doors = write("doors.csv", "x,y\n10,50\n190,50\n")
    for walls in ("partitions", other):
        flags = ("--floor-plan", path, "--walls", walls, "--walk-speed", "1", "--json")
        plan = run("evaluate", doors, *flags).json
        assert plan["time"] == pytest.approx(ROUND_THE_WALL, rel=2e-3)
    with path.open("rb") as stream:
        assert "Took 1 wall" in said(
            tv.evaluate(doors, space=tv.FloorPlan(stream, walls="partitions"))
        )
    assert "is an input" in run("evaluate", doors, *flags, "-o", other).err
    assert "no layer 'typo'" in run("evaluate", doors, "--floor-plan", path, "--walls", "typo").err


def test_walls_elsewhere_are_refused_and_others_are_counted():
    with pytest.raises(tv.InputError, match="None of the walls touches"):
        site(DOORS, tv.FloorPlan(FLOOR, walls=line((900, 0), (900, 9))))
    assert "Took 1 wall" in said(site(DOORS, tv.FloorPlan(FLOOR, walls=line((9, 0), (9, 9)))))


def test_walls_from_a_drawing_are_its_wall_layers_in_its_own_unit(tmp_path):
    sheet = Sheet(tmp_path / "walls.dxf", units=4)
    sheet.lines([(100_000, 0), (100_000, 95_000)], "A-WALL")
    sheet.lines([(50_000, 0), (50_000, 100_000)], "A-GRID")
    plan = site(DOORS, tv.FloorPlan(FLOOR, walls=sheet.save()))
    assert plan.time == pytest.approx(ROUND_THE_WALL, abs=0.01)
