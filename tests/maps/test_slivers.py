"""Rooms that were meant to meet."""

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from made_up import maze, seeds
from made_up_maps import DOORS, HALL, said, site
from shapely import affinity

import travelator as tv


def rooms(gap):
    return [shapely.box(0, 0, 100, 100), shapely.box(100 + gap, 0, 200, 100)]


@pytest.mark.parametrize("gap", [1e-13, 0.001, 0.09])
def test_a_sliver_within_the_snap_is_closed_and_counted(gap):
    plan = site(DOORS, tv.FloorPlan(rooms(gap)))
    assert plan.time == pytest.approx(180)
    assert "Closed 1 sliver" in said(plan)


def test_a_wider_gap_parts_the_rooms_until_the_snap_takes_it_in():
    with pytest.raises(tv.InputError, match=r"2 unconnected parts.*--snap"):
        site(DOORS, tv.FloorPlan(rooms(0.3)))
    assert site(DOORS, tv.FloorPlan(rooms(0.3), snap="40cm")).time == pytest.approx(180)


def test_a_slit_within_one_polygon_is_a_wall():
    hall = shapely.Polygon(HALL).difference(shapely.box(99.98, 0, 100.02, 95))
    annex = shapely.box(200.01, 0, 210, 100)
    assert site(DOORS, tv.FloorPlan([hall, annex])).time == pytest.approx(201.25, abs=0.01)


def test_parts_of_a_multipolygon_that_overlap_leave_no_hole():
    cross = shapely.MultiPolygon([shapely.box(0, 45, 100, 55), shapely.box(45, 0, 55, 100)])
    assert site([(1, 50), (99, 50)], tv.FloorPlan(cross)).time == 98


@given(seeds, st.sampled_from([0, 1e-12, 1e-6, 2e-3]), st.sampled_from([0, 31.0]))
def test_times_stay_when_a_floor_is_cut_into_rooms(seed, error, angle):
    random = np.random.default_rng(seed)
    floor = shapely.transform(maze(seed), lambda xy: xy * 10).buffer(-0.5, join_style="mitre")
    floor = max(shapely.get_parts(floor), key=shapely.area)
    points = random.uniform(0, 60, (60, 2))
    points = points[shapely.contains_xy(floor.buffer(-0.1), *points.T)][:8]
    cells = shapely.voronoi_polygons(
        shapely.multipoints(random.uniform(0, 60, (6, 2))), extend_to=floor
    )
    pieces = shapely.get_parts(shapely.intersection(shapely.get_parts(cells), floor))

    def turned(shape):
        return affinity.rotate(shape, angle, (0, 0))

    moved = [turned(affinity.translate(p, *random.uniform(-error, error, 2))) for p in pieces]
    points = shapely.get_coordinates(turned(shapely.multipoints(points)))

    def times(source):
        space = tv.FloorPlan(source, unit="m")
        return tv.travel_time(points[:, None], points, space=space, walk_speed=1)

    assert times(moved) == pytest.approx(times(turned(floor)), abs=1e-6 + 30 * error)
