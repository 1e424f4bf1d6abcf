"""Trips, leg by leg."""

import math

import pytest
from made_up_plans import POINTS

import travelator as tv


def test_the_critical_trips_are_distinct_and_all_as_slow_as_the_worst():
    plan = tv.locate(POINTS, tv.Walkway(3))
    pairs = {frozenset((trip.origin, trip.destination)) for trip in plan.critical_trips}
    assert len(pairs) == len(plan.critical_trips) > 1
    for trip in plan.critical_trips:
        assert trip.time == pytest.approx(plan.time, rel=1e-5)
        assert trip.legs[0].start == tuple(POINTS[trip.origin])
        assert trip.legs[-1].end == tuple(POINTS[trip.destination])


def test_a_ride_has_its_wait_and_the_ends_that_were_typed():
    link = tv.Walkway(math.inf, delay="7s").at((-87.6451, 41.8712), (-87.6049, 41.8937))
    trips = tv.Trips(tv.Places([link.a], crs=4326), [link.b])
    assert tv.diameter(trips, link).legs == (tv.Leg("ride", link.a, link.b, 7, (link.a, link.b)),)
