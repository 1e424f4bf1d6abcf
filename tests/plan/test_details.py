"""What is worked out from a plan."""

import math

import brute
import numpy as np
import pytest
import shapely
from made_up import cloud
from made_up_plans import PLANS, POINTS

import travelator as tv
from travelator.plan.record import details_of


def test_statistics_show_what_one_objective_costs_the_other():
    points = cloud("uniform", 25)
    plan, trips = tv.locate(points, tv.Walkway(3)), brute.all_pairs(points)
    before, after = brute.times(*trips, []), brute.times(*trips, plan.links)
    expected = after.max(), before.max(), after.mean(), before.mean(), (after < before).mean()
    assert tuple(plan.to_dict()["statistics"].values()) == pytest.approx(expected)
    assert tv.evaluate(points, plan.links, objective="mean").time == pytest.approx(after.mean())


def test_each_place_has_the_worst_of_its_trips_to_other_floors():
    plan = PLANS["floors"]()
    levels = np.arange(20) % 3
    trips = np.where(levels[:, None] != levels, brute.times(POINTS[:, None], POINTS, plan.links), 0)
    before, after = details_of(plan).place_times.T
    assert (before == math.inf).all()
    assert after == pytest.approx(trips.max(axis=1))


@pytest.mark.parametrize("space", [None, tv.Network(shapely.LineString([(0, 0), (20, 0)]))])
def test_each_place_has_the_worst_of_its_trips_in_either_direction(space):
    a, b, c = (0, 0), (8, 0), (10, 0)
    belt = tv.Walkway(2, one_way=True).at(a, b)

    def worst_after(demand):
        return details_of(tv.evaluate(demand, belt, space=space)).place_times[:, 1].tolist()

    assert worst_after([a, b, c]) == [10, 8, 10]
    assert worst_after(tv.Between([a], [b, c])) == [6, 4, 6]
    assert worst_after(tv.Trips([a, a], [b, c])) == [6, 4, 6]
