"""Judging links of one's own."""

import pytest
import shapely
from made_up import PAIR, WALKWAY
from made_up_plans import PLANS, STAR

import travelator as tv


def test_a_plan_brings_its_own_settings_unless_others_are_given():
    places = [(0, 0), (3, 4), (6, 0)]
    belt = tv.Walkway(3).at((0, 0), (1, 0))
    options = {"objective": "mean", "existing": belt, "space": tv.Plane(1), "walk_speed": 2}
    plan = tv.locate(places, WALKWAY, **options)
    again = tv.evaluate(places, plan)
    assert (again.objective, again.existing, again.walk_speed) == ("mean", plan.existing, 2)
    assert (again.time, again.time_before) == pytest.approx((plan.time, plan.time_before))
    assert tv.evaluate(places, plan, objective="worst").time == plan.statistics.worst
    assert tv.evaluate(places, plan, space=tv.Plane(2)).time < plan.time


def test_a_plan_given_as_existing_brings_both_its_kinds_of_link():
    first = tv.evaluate([0, 10], WALKWAY.at(0, 2), existing=WALKWAY.at(2, 4))
    second = tv.evaluate([0, 10], WALKWAY.at(4, 6), existing=first)
    assert (second.time_before, second.time) == (8, 7)


def test_a_plan_from_a_network_asks_for_it_again():
    with pytest.raises(tv.InputError, match="--network"):
        tv.evaluate(STAR, PLANS["streets"]().to_dict())


def test_trips_across_floors_are_not_judged_without_an_elevator():
    with pytest.raises(tv.InputError, match="need an elevator"):
        tv.evaluate(tv.Floors(PAIR, [0, 1]), [])


def test_a_trip_with_no_way_is_named():
    banks = tv.Network([shapely.LineString([(0, y), (1, y)]) for y in (0, 5)])
    places = tv.Places([(0, 0), (0, 5)], ids=["south", "north"])
    with pytest.raises(tv.InputError, match="no way from north to south"):
        tv.diameter(places, tv.Walkway(2, one_way=True).at((0, 0), (0, 5)), space=banks)


def test_the_limit_on_the_diameter_may_have_a_unit():
    places = tv.Places([(0, 0), (134, 0)], unit="m")
    assert tv.diameter_at_most(places, [], "1min 40s")
    assert not tv.diameter_at_most(places, [], "1min 39s")
    assert not tv.diameter_at_most([(0, 0)], [], -1)


def test_a_link_in_a_system_beside_plain_places_is_warned_of():
    plan = tv.evaluate([(0, 0), (3, 4)], tv.Walkway(2).at((0, 0), (3, 4), crs=3857))
    assert "the links' own was ignored" in plan.warnings[0]


@pytest.mark.parametrize("end", [(1, 2, 3), (0, float("nan"))])
def test_an_end_that_is_no_position_is_refused(end):
    with pytest.raises(tv.InputError):
        tv.Walkway(2).at((0, 0), end)
