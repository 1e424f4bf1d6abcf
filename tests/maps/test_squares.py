"""Pedestrian squares."""

import math

import numpy as np
import pytest
import shapely
from hypothesis import given
from made_up import maze, seeds
from made_up_maps import COURT, HALL, layer, line, on_globe, osm, said, site

import travelator as tv


def test_a_square_is_crossed_round_its_holes_and_a_tunnel_does_not_enter_it():
    shapes = [shapely.Polygon(HALL, [COURT]), line((-10, 50), (0, 50)), line((200, 50), (210, 50))]
    shapes.append(line((-10, 50), (-10, 90), (230, 90)))
    streets = layer(shapes, highway=["pedestrian", *["footway"] * 3], layer=[0, 0, 0, -1])
    space = tv.Network(streets, unit="m")
    times = tv.travel_time([(-10, 50), (230, 90)], (210, 50), space=space, walk_speed=1)
    across = 20 + 100 + 2 * math.hypot(50, 30)
    assert times == pytest.approx([across, 280 + across])


@pytest.mark.parametrize(
    ("tags", "time"), [({"area": "yes"}, math.hypot(200, 100)), ({}, 300)], ids=["area", "ring"]
)
def test_a_closed_way_is_a_square_only_if_it_is_an_area(write, tags, time):
    nodes = dict(enumerate([*HALL, (-10, 0), (210, 100)], 1))
    paths = [(ids, {"highway": "footway"}) for ids in ([5, 1], [3, 6])]
    streets = write(
        "a.json", osm(nodes, [([1, 2, 3, 4, 1], {"highway": "pedestrian"} | tags), *paths])
    )
    plan = site(on_globe([(-10, 0), (210, 100)]), tv.Network(streets))
    assert plan.time == pytest.approx(time + 20, rel=1e-6)
    assert ("cross 1 square" in said(plan)) == bool(tags)


@given(seeds)
def test_a_square_is_crossed_as_a_floor_is(seed):
    square = shapely.transform(maze(seed), lambda xy: xy * 10)
    corners = np.unique(shapely.get_coordinates(square.exterior), axis=0)[[0, -1]]
    ends = np.add(corners, [(-5, 0), (5, 0)])
    shapes = [square, *map(line, corners, ends)]
    space = tv.Network(layer(shapes, highway=["pedestrian"] * 3), unit="m")
    inside = site(corners, tv.FloorPlan(square)).time
    assert site(ends, space).time == pytest.approx(inside + 10, abs=0.05)


@pytest.mark.parametrize(
    ("places", "time"),
    [
        ([(90, 50), (110, 50)], 20),
        ([(0, 0), (200, 100)], math.hypot(200, 100)),
        ([(30, -5), (30, 105)], 110),
    ],
    ids=["inside", "at corners", "beside"],
)
def test_places_in_or_by_a_square_cross_it(monkeypatch, places, time):
    space = tv.Network(layer([shapely.Polygon(HALL)], highway=["pedestrian"]))
    assert site(places, space).time == pytest.approx(time)
    monkeypatch.setattr("travelator.maps.squares._MOST_NODES", 0)
    assert site(places, space).time == pytest.approx(time)
