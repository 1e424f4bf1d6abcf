"""The paper's own facts, and the places where we depart from its text."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from made_up import speeds

import travelator as tv


@given(st.lists(st.floats(0, 1), max_size=20), speeds)
def test_a_walkway_on_a_line_is_within_the_papers_bound(places, speed):
    assert tv.locate([0, 1, *places], tv.Walkway(speed)).time <= 1 / (2 - 1 / speed) + 1e-12


@pytest.mark.parametrize("speed", [1.5, 2, 10, math.inf])
def test_the_bound_on_a_line_is_tight_on_dense_points(speed):
    assert tv.locate(np.linspace(0, 1, 10_001), tv.Walkway(speed)).time == pytest.approx(
        1 / (2 - 1 / speed), abs=2e-4
    )


@given(st.sets(st.integers(1, 15), min_size=1), st.sets(st.integers(1, 15), min_size=1))
def test_the_diameter_decides_set_disjointness(a, b):
    places = [x / 16 for x in a] + [1 + x / 16 for x in b]
    assert (tv.diameter(places, tv.Walkway(math.inf).at(0, 2)).time == 1) == bool(a & b)


def test_a_trips_time_is_not_quasiconvex_once_the_angle_is_free():
    a, b = np.array([(0, 0), (4, 0)])
    there, halfway, back = (
        tv.travel_time(a, b, tv.Walkway(2).at(a + share * (b - a), b + share * (a - b)))
        for share in (0, 0.5, 1)
    )
    assert halfway > max(there, back)


def test_candidates_on_a_line_are_scored_with_the_trips_that_do_not_ride():
    assert tv.locate([0, 0.4, 1], tv.Walkway(2)).time == pytest.approx(0.6)


def test_the_winner_on_a_line_is_shortened():
    assert tv.locate([0, 0.5, 1], tv.Walkway(10)).links[0].length == pytest.approx(5 / 9)


def test_under_the_manhattan_norm_the_reverse_ride_can_help():
    start, end, a, b = np.array([(0, 0), (10, 1), (4, 0), (3.8, 1)])
    link = tv.Walkway(10, one_way=True).at(a, b)
    assert (b - a) @ (end - start) < 0
    assert tv.travel_time(start, end, link) == tv.travel_time(start, end)
    assert tv.travel_time(start, end, link, space=tv.Plane(1)) < tv.travel_time(
        start, end, space=tv.Plane(1)
    )
