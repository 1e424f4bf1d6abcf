"""Lengths, times and speeds as people type them."""

import pytest
from made_up import PAIR, WALKWAY

import travelator as tv

IN_METRES = tv.Places(PAIR, unit="m")


def test_amounts_in_any_unit_become_metres_and_seconds():
    shuttle = tv.Walkway("18 km/h", delay="0.5min", max_length="820.21ft")
    plan = tv.locate(IN_METRES, shuttle, walk_speed="1.25m/s")
    assert (plan.time_before, plan.time) == pytest.approx((400, 30 + 50 + 200))
    assert (plan.links[0].speed, plan.links[0].delay) == (4, 30)
    assert (plan.time_unit, plan.length_unit) == ("s", "m")
    assert tv.locate(IN_METRES, WALKWAY, target="5 min 1 s").time == pytest.approx(301)


def test_positions_stay_in_the_places_own_unit():
    plan = tv.locate(tv.Places(PAIR, unit="ft"), WALKWAY)
    (link,) = plan.links
    assert (plan.time_before, link.length) == pytest.approx((152.4 / 1.34, 152.4))
    assert max(link.a, link.b) == pytest.approx((300, 400), abs=1e-2)


def test_plain_coordinates_take_a_plain_walking_speed():
    assert tv.diameter(PAIR, walk_speed=2).time == 250
