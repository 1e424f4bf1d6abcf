"""One walkway on a line, with no sort."""

import math

import brute
import numpy as np
import pytest
from checks import assert_proven
from hypothesis import given
from hypothesis import strategies as st
from made_up import clouds, seeds, speeds

import travelator as tv
from travelator.solvers.worst.neighbours import neighbours


@given(
    st.lists(st.integers(0, 40), min_size=1, max_size=30) | clouds(2, 30).map(lambda xy: xy[:, 0]),
    speeds,
)
def test_a_line_agrees_with_the_general_engine(places, speed):
    line, general = (tv.locate(each, tv.Walkway(speed)) for each in (places, brute.plane(places)))
    assert_proven(line, brute.all_pairs(places))
    assert line.time == pytest.approx(general.time, rel=1e-6)
    assert [k.length for k in line.links] == pytest.approx(
        [k.length for k in general.links], rel=1e-4
    )
    assert all(isinstance(link.a, float) for link in line.links)


def test_a_line_long_enough_for_the_kernel_agrees_too():
    places = np.random.default_rng(0).beta(0.3, 0.5, 600_001) * 7 - 2
    plan = tv.locate(places, tv.Walkway(3))
    assert plan.time == pytest.approx(tv.diameter(places, plan.links).time, rel=1e-12)
    assert plan.time == pytest.approx(tv.locate(brute.plane(places), tv.Walkway(3)).time, rel=1e-6)


@given(seeds, st.integers(1, 1500), st.sampled_from([5, 40, 10_000]), st.booleans())
def test_the_kernel_finds_the_places_next_to_each_mark(seed, size, span, is_sorted):
    random = np.random.default_rng(seed)
    places = random.integers(0, span, size).tolist()
    if is_sorted:
        places.sort()
    first, second = random.integers(-1, span + 1, 2).tolist()
    expected = []
    for mark in (first, second):
        expected.append(max((x for x in places if x <= mark), default=-math.inf))
        expected.append(min((x for x in places if x > mark), default=math.inf))
    assert neighbours(np.array(places), float(first), float(second)) == expected


def test_the_trips_that_set_the_time_are_named_wherever_the_line_starts():
    def trips(offset):
        plan = tv.locate(np.array([0, 1, 2, 4, 6, 8, 9, 10]) + offset, tv.Walkway(3))
        return {(trip.origin, trip.destination) for trip in plan.critical_trips}

    assert len(trips(0)) > 1
    assert trips(1000) == trips(0)
