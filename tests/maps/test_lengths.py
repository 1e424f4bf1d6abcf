"""Stated lengths."""

import networkx as nx
import pytest
import shapely
from made_up_maps import AB, DETOUR, DIRECT, degrees, layer, line, on_globe, said, site

import travelator as tv


@pytest.mark.parametrize(
    ("lengths", "time", "words"),
    [
        ([220, 1260], 220, "stated lengths of 2 streets."),
        ([656.17, 3937], 200, "in feet"),
        ([0.2, 1.2], 200, "in kilometres"),
        ([0.124274, 0.745645], 200, "in miles"),
        (["0.21 km", "4000ft"], 210, "stated lengths of 2"),
        ([None, 1300], 200, "stated lengths of 1 street."),
        ([0, 1200], 200, "For 1 street the stated length is less"),
        ([1200, 200], 200, "do not fit its drawing"),
        ([7, 7], 200, "do not fit its drawing"),
    ],
)
def test_a_length_is_in_the_unit_that_fits_or_else_is_not_used(lengths, time, words):
    plan = site(AB, tv.Network(layer([DIRECT, DETOUR], length=lengths)))
    assert plan.time == pytest.approx(time, rel=1e-4)
    assert words in said(plan)


@pytest.mark.parametrize(("length", "time"), [(199, 199), (197, 200)])
def test_a_length_may_be_a_little_below_the_straight_distance(length, time):
    others = [DETOUR, line((0, 0), (-50, 0)), line((200, 0), (250, 0))]
    streets = layer([DIRECT, *others], length=[length, 1200, 50, 50])
    assert site(AB, tv.Network(streets)).time == time


@pytest.mark.parametrize("crs", [4326, 3857, 2263])
def test_a_length_that_a_gis_worked_out_in_map_units_is_recognised(crs):
    shapes = [shapely.LineString(map(degrees, each.coords)) for each in (DIRECT, DETOUR)]
    streets = layer(shapes, crs=4326).to_crs(crs)
    streets["length"] = shapely.length(streets.geometry.array)
    plan = site(on_globe(AB), tv.Network(streets))
    assert plan.time == pytest.approx(200, rel=1e-5)
    assert "the map's own units" in said(plan)


@pytest.mark.parametrize("length", [-1, "far", "3 kg"])
def test_a_length_that_is_none_is_refused(length):
    with pytest.raises(tv.InputError, match="negative or not a number in 1 row"):
        site(AB, tv.Network(layer([DIRECT, DETOUR], length=[length, 1200])))


@pytest.mark.parametrize(("column", "length"), [("length_m", 220), ("Length (km)", 0.22)])
def test_a_column_may_name_its_unit(column, length):
    assert site(AB, tv.Network(layer([DIRECT], **{column: [length]}))).time == pytest.approx(220)


def test_one_length_far_beyond_the_drawing_is_not_used():
    others = [line((0, 0), (-50, 0)), line((200, 0), (250, 0))]
    plan = site(AB, tv.Network(layer([DIRECT, *others], length=[9999, 50, 50])))
    assert (plan.time, len(plan.warnings)) == (200, 1)


def test_a_graph_may_be_far_longer_than_it_is_drawn():
    plan = site(AB, tv.Network(nx.Graph([(*AB, {"length": 800})])))
    assert plan.time == 800
    assert "4 times the drawn ones. Check their unit" in plan.warnings[0]
