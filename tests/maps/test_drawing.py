"""The building that a person would see in a drawing."""

import math

import numpy as np
import pytest
import shapely
from ezdxf.render import forms
from made_up_maps import COURT, DOORS, HALL, U_HALL, U_TIPS, Sheet, box, said, site

import travelator as tv

ROUND_THE_U = 60 + 2 * math.hypot(10, 70)
WALL = box(99.9, 0, 100.1, 95)
ROUND_THE_WALL = 0.2 + 2 * math.hypot(89.9, 45)


@pytest.fixture
def sheet(tmp_path):
    return Sheet(tmp_path / "plan.dxf")


def test_an_inner_outline_is_a_hole_however_it_is_drawn(sheet):
    sheet.lines([(0, 0), (200, 0), (200, 100)]).lines([(200.02, 100), (0, 100), (0, -3)])
    sheet.lines([*COURT, (50, 20.03)])
    assert site(DOORS, sheet.floor_plan()).time == pytest.approx(200, abs=0.05)


def test_arcs_and_bulges_are_followed(sheet):
    sheet.lines([(200, 100), (0, 100), (0, 0), (200, 0)]).model.add_arc((200, 50), 50, -90, 90)
    sheet.model.add_lwpolyline([(70, 50, 1), (130, 50, 1)], format="xyb", close=True)
    tangent = math.sqrt(90**2 - 30**2)
    round_the_circle = 2 * tangent + 30 * (math.pi - 2 * math.acos(1 / 3))
    assert site(DOORS, sheet.floor_plan()).time == pytest.approx(round_the_circle, abs=0.05)
    assert site([(190, 50), (249, 50)], sheet.floor_plan()).time == pytest.approx(59)


@pytest.mark.parametrize("places", [DOORS, None])
def test_the_space_in_a_double_wall_is_not_the_building(sheet, places):
    sheet.outline(HALL).outline(box(0.3, 0.3, 199.7, 99.7))
    sheet.outline(COURT).outline(box(50.3, 20.3, 149.7, 79.7))
    plan = tv.evaluate(places, space=sheet.floor_plan(), walk_speed=1)
    assert plan.time == pytest.approx(
        200 if places else math.hypot(149.7, 19.7) + math.hypot(49.7, 79.7)
    )
    assert "The floor has 1 part and 1 hole" in said(plan)


@pytest.mark.parametrize("frame_layer", ["0", "A3", "FRAME"])
@pytest.mark.parametrize("frame", [box(0, 0, 420, 297), box(5, 5, 300, 150)])
def test_a_sheets_frame_is_not_the_building(sheet, frame, frame_layer):
    sheet.outline(U_HALL).outline(frame, frame_layer).outline(box(250, 10, 290, 30), frame_layer)
    assert site(U_TIPS, sheet.floor_plan()).time == pytest.approx(ROUND_THE_U)


def test_a_frame_is_known_by_its_shape_when_the_places_are_on_the_outline(sheet):
    sheet.outline(U_HALL).outline(box(0, 0, 420, 297))
    plan = site([(30, 121), (110, 121)], sheet.floor_plan())
    assert plan.time == pytest.approx(62 + 2 * math.hypot(10, 80))
    assert "frame" in said(plan)


def test_paper_space_text_dimensions_and_hidden_layers_are_not_walked(sheet):
    sheet.outline(HALL).outline(COURT, "OLD")
    sheet.document.layers.add("OLD").freeze()
    sheet.document.paperspace().add_lwpolyline(box(90, 10, 110, 90), close=True)
    sheet.model.add_text("Hall", dxfattribs={"insert": (100, 50)})
    sheet.model.add_linear_dim((0, 60), (0, 0), (200, 0)).render()
    plan = site(DOORS, sheet.floor_plan())
    assert (plan.time, plan.warnings) == (180, ())
    assert "hidden layers of plan.dxf: OLD" in said(plan)
    assert site(DOORS, sheet.floor_plan(walls="OLD")).time == pytest.approx(200, abs=0.01)


def test_blocks_are_laid_out_turned_and_scaled(sheet):
    sheet.document.blocks.new("SQUARE").add_lwpolyline(box(0, 0, 1, 1), close=True)
    court = {"xscale": 60, "yscale": 100, "rotation": 90}
    sheet.document.blocks.new("COURT").add_blockref("SQUARE", (100, 0), court)
    sheet.outline(HALL).model.add_blockref("COURT", (50, 20))
    assert site(DOORS, sheet.floor_plan()).time == pytest.approx(200)


@pytest.mark.parametrize(
    ("floor", "walls", "options"),
    [
        ("0", "0", {}),
        ("A-FLOR", "A-WALL", {}),
        ("0", "Wände", {}),
        ("WALLS", "WALLS", {}),
        ("a", "b", {"walls": "b"}),
        ("a", "b", {"walls": ["a", "b"]}),
    ],
)
def test_a_wall_that_touches_the_outline_is_walked_round(sheet, floor, walls, options):
    sheet.outline(HALL, floor).outline(WALL, walls)
    assert site(DOORS, sheet.floor_plan(**options)).time == pytest.approx(ROUND_THE_WALL, abs=0.01)


def test_layers_that_leave_doubt_are_listed(sheet):
    sheet.outline(HALL, "a").outline(COURT, "b")
    with pytest.raises(tv.InputError, match=r"--walls.*Its layers are: a, b"):
        site(DOORS, sheet.floor_plan())
    assert site(DOORS, sheet.floor_plan(layer="a")).time == 180
    assert site(DOORS, sheet.floor_plan(where="Layer=*")).time == 180
    with pytest.raises(tv.InputError, match=r"neither a file nor a layer.*a, b"):
        site(DOORS, sheet.floor_plan(walls="c"))


def test_a_single_line_inside_is_warned_of_until_it_is_called_a_wall(sheet):
    sheet.outline(HALL).lines([(100, 0), (100, 95)])
    plan = site(DOORS, sheet.floor_plan())
    assert plan.time == 180
    assert "walk across the lines of 0" in plan.warnings[0]
    assert site(DOORS, sheet.floor_plan(walls="0")).time == pytest.approx(201.25, abs=0.01)


def test_walls_with_doorways_are_a_building(sheet):
    sheet.lines([(22, 20), *U_HALL[1:], (20, 20)], "WALL")
    assert site(U_TIPS, sheet.floor_plan()).time == pytest.approx(ROUND_THE_U, abs=0.01)


def test_an_inner_outline_with_a_place_in_it_is_a_room(sheet):
    sheet.outline(HALL).outline(box(5, 40, 30, 60)).outline(COURT)
    plan = site(DOORS, sheet.floor_plan())
    assert plan.time == pytest.approx(200)
    assert "for a room" in said(plan)


def test_lines_that_enclose_nothing_are_refused(sheet):
    with pytest.raises(tv.InputError, match="enclose no area"):
        site(DOORS, sheet.lines(HALL).floor_plan())


@pytest.mark.parametrize(
    ("units", "drawn_in", "places_in", "words"),
    [
        (4, "mm", "m", "in mm, as it says"),
        (4, "mm", None, "in mm, as it says"),
        (4, "m", "m", "says that it is in mm, but"),
        (6, "mm", "mm", "says that it is in m, but"),
        (0, "mm", "mm", ""),
    ],
)
def test_the_unit_is_the_drawings_own_unless_the_places_say_otherwise(
    tmp_path, units, drawn_in, places_in, words
):
    size = {"m": 1, "mm": 1000}
    sheet = Sheet(tmp_path / "plan.dxf", units)
    sheet.outline(np.multiply(HALL, size[drawn_in])).outline(np.multiply(COURT, size[drawn_in]))
    doors = np.multiply(DOORS, size[places_in or drawn_in])
    plan = site(doors, sheet.floor_plan(unit=places_in), unit=places_in)
    assert (plan.time, plan.time_unit) == (pytest.approx(200), "s")
    assert words in said(plan)


def test_places_that_are_a_speck_in_the_drawing_are_warned_of(tmp_path):
    sheet = Sheet(tmp_path / "plan.dxf", units=4).outline(np.multiply(HALL, 1000))
    assert "only a speck" in said(site(DOORS, sheet.floor_plan(), unit=None))


def test_a_drawing_is_a_site_and_a_network_in_its_own_unit(tmp_path):
    sheet = Sheet(tmp_path / "plan.dxf", units=5).lines(np.multiply([*HALL, HALL[0]], 100).tolist())
    places = tv.Places([(-50, 50), (250, 50)], unit="m")
    plan = tv.locate(places, tv.Walkway(2), within=sheet.save())
    assert plan.links[0].length == pytest.approx(200)
    assert site(places, tv.Network(sheet.save())).time == pytest.approx(400)


def test_one_drawing_gives_both_the_places_and_the_floor(sheet, run):
    sheet.document.blocks.new("GATE").add_circle((0, 0), 1)
    for at in DOORS:
        sheet.model.add_blockref("GATE", at, {"layer": "GATES"})
    path = sheet.outline(HALL, "a").outline(COURT, "a").save()
    for layers in ([], ["--layer", "GATES"], ["--layer", "GATES", "--layer", "a"]):
        result = run("evaluate", path, "--floor-plan", path, *layers, "--walk-speed", "1", "--json")
        assert result.code == 0, result.err
        assert result.json["time"] == pytest.approx(200)


# A house of 40 by 20 with double-line walls, two entrances, and a partition with a door.
ROOMS = [(10, 2), (30, 2)]
BY_THE_DOOR = 0.2 + 2 * math.hypot(9.9, 14)
MASONRY = shapely.union_all(
    [
        shapely.box(-0.3, -0.3, 40.3, 20.3).difference(shapely.box(0, 0, 40, 20)),
        shapely.box(19.9, 0, 20.1, 16),
        shapely.box(19.9, 17, 20.1, 20),
    ]
).difference(shapely.MultiPolygon([shapely.box(12, -1, 13, 1), shapely.box(27, -1, 28, 1)]))


def house(sheet, layer="A-WALL", opening=None):
    masonry = MASONRY if opening is None else MASONRY.difference(shapely.box(*opening))
    for ring in shapely.get_rings(shapely.get_parts(masonry)):
        sheet.lines(list(ring.coords), layer)
    return sheet


def assert_by_the_door(sheet, **options):
    plan = site(ROOMS, sheet.floor_plan(**options))
    assert (plan.time, plan.warnings) == (pytest.approx(BY_THE_DOOR, abs=0.01), ())


@pytest.mark.parametrize("layer", ["A-WALL", "0", "Trennwand", "WALL-FRAME"])
def test_the_inside_of_a_wall_is_never_the_floor(sheet, layer):
    assert_by_the_door(house(sheet, layer))


@pytest.mark.parametrize(
    ("outlines", "layer"),
    [
        ([box(0, 0, 6, 4)], "A-FLOR-STRS"),
        ([box(0, 0, 19.9, 20)], "Floor"),
        ([box(0, 0, 19.9, 20), box(20.1, 0, 40, 20)], "A-FLOR"),
        ([box(0, 0, 19.9, 20), box(20.1, 0, 40, 20)], "A-AREA"),
        ([box(9, 1, 11, 3), box(12, 5, 19, 5.5)], "A-FURN"),
        ([box(19.9, 16, 20.1, 17)], "A-WALL-DEMO"),
        ([box(-1, -9, 41, 21)], "A-ROOF"),
        ([box(-10, -15, 70, 27)], "Layer1"),
        ([box(-10, -15, 49.4, 27)], "A-WALL"),
        ([box(-10, -15, 49.4, 27), box(-9, -14, 48.4, 26)], "A-WALL"),
    ],
)
def test_what_else_an_architect_draws_changes_nothing(sheet, outlines, layer):
    for outline in outlines:
        sheet.outline(outline, layer)
    assert_by_the_door(house(sheet))


def test_a_door_that_is_drawn_among_the_walls_is_open(sheet):
    sheet.lines([(20.1, 16), (21.1, 16)], "A-WALL")
    sheet.model.add_arc((20.1, 16), 1, 0, 90, dxfattribs={"layer": "A-WALL"})
    assert_by_the_door(house(sheet))


def test_a_wide_opening_is_refused_unless_glass_closes_it(sheet):
    house(sheet, opening=(2, 19.9, 12, 21))
    with pytest.raises(tv.InputError, match=r"Cannot find the floor.*--walls"):
        site(ROOMS, sheet.floor_plan())
    assert_by_the_door(sheet.lines([(2, 20), (12, 20)], "A-GLAZ"))


def test_an_unknown_layer_beside_walls_is_refused_if_it_looks_like_walls_and_else_warned_of(sheet):
    house(sheet).outline(box(25, 5, 35, 15), "Shops")
    assert "walk across the lines of Shops" in site(ROOMS, sheet.floor_plan()).warnings[0]
    with pytest.raises(tv.InputError, match="Cannot tell whether Screens"):
        site(ROOMS, sheet.outline(box(5, 5, 15, 5.2), "Screens").floor_plan())
    assert_by_the_door(sheet, walls="A-WALL")


def test_two_floors_on_one_ground_are_refused(sheet):
    sheet.outline(HALL, "FLOOR-1").outline(box(0, 0, 190, 100), "FLOOR-2")
    with pytest.raises(tv.InputError, match="Choose one with --layer"):
        site(DOORS, sheet.floor_plan())


def test_a_floor_that_is_shaped_like_paper_is_no_frame(sheet):
    sheet.outline(box(0, 0, 42, 29.7), "FLOOR").outline(box(10, 5, 30, 20), "FLOOR")
    assert "1 part and 1 hole" in said(tv.evaluate(None, space=sheet.floor_plan()))


@pytest.mark.parametrize("kind", ["face", "polyface", "mesh"])
def test_walls_in_three_dimensions_are_seen_from_above(sheet, kind):
    attributes = {"layer": "WALL"}
    wall = forms.cube(center=False).scale(0.002, 95, 3).translate(99.999, 0, 0)
    if kind == "face":
        sheet.model.add_3dface([(100, 0, 0), (100, 95, 0), (100, 95, 3), (100, 0, 3)], attributes)
    else:
        getattr(wall, f"render_{kind}")(sheet.model, dxfattribs=attributes)
    plan = site(DOORS, sheet.outline(HALL, "FLOOR").floor_plan())
    assert plan.time == pytest.approx(2 * math.hypot(90, 45), abs=0.01)


def test_a_solid_that_cannot_be_read_is_warned_of(sheet):
    sheet.model.add_3dsolid(dxfattribs={"layer": "WALL"}).sab = b"made up"
    assert "3DSOLID on WALL" in site(DOORS, sheet.outline(HALL).floor_plan()).warnings[0]


def test_streets_on_several_layers_of_a_drawing_are_warned_of(sheet):
    sheet.lines(HALL, "ROADS").lines([HALL[0], HALL[-1]], "FENCES")
    assert "every layer: ROADS, FENCES" in site(DOORS, tv.Network(sheet.save())).warnings[0]


def test_an_obstacle_is_not_the_building_when_there_are_no_places(sheet):
    sheet.outline(HALL).outline(box(90, 40, 110, 60), "OBSTACLES")
    plan = tv.evaluate(None, space=sheet.floor_plan())
    assert "floor from the layer 0" in said(plan)
    assert "1 part and 1 hole" in said(plan)


@pytest.mark.parametrize("tip", [20, 40])
def test_no_link_passes_through_a_wall_of_one_line(sheet, tip):
    sheet.outline(box(0, 0, 100, 50), "FLOOR").lines([(50, 0), (50, tip)], "WALL")
    places = tv.Places([(20, 0), (80, 0)], unit="m")
    space = sheet.floor_plan(candidates=[(20, 0), (50, tip + 0.001), (50.001, 0.99 * tip)])
    plan = tv.locate(places, tv.Walkway(2), space=space, walk_speed=1)
    assert plan.time == pytest.approx(1.5 * math.hypot(30, tip), abs=0.01)


def test_a_ring_of_corridors_that_is_shaped_like_paper_is_no_frame(sheet):
    sheet.outline(box(0, 0, 200, 141.4)).outline(box(4, 4, 196, 137.4))
    assert site([(1, 70), (199, 70)], sheet.floor_plan()).time > 300


def test_a_drawing_that_its_unit_makes_tiny_is_read_and_warned_of(tmp_path):
    sheet = Sheet(tmp_path / "plan.dxf", units=4).outline(HALL).outline(COURT)
    plan = site(DOORS, sheet.floor_plan(), unit=None)
    assert plan.time == pytest.approx(0.2)
    assert "only 0.2 m across" in plan.warnings[0]
