"""The search over squares for the mean, against an exhaustive one."""

import math

import brute
import numpy as np
import pytest
from checks import assert_proven, assert_within_limits
from hypothesis import given
from hypothesis import strategies as st
from made_up import SITES, cloud, clouds, devices, links, norms, seeds, site_of, walkways

import travelator as tv


@brute.slowly
@given(
    clouds(8, 8),
    devices,
    norms,
    st.none() | st.sampled_from(SITES),
    st.lists(links(devices), max_size=1),
    seeds,
)
def test_every_device_is_best_under_every_limit(points, device, p, boxes, existing, seed):
    count = 2 if existing else 3  # an existing link multiplies the routes of the exhaustive search
    trips = (points[:count] + 0.01, points[3 : 3 + count])
    weights = np.random.default_rng(seed).uniform(0.1, 1, count)
    options = {"space": tv.Plane(p), "within": boxes and site_of(boxes), "existing": existing}
    plan = tv.locate(tv.Trips(*trips, weights), device, objective="mean", time_limit=20, **options)
    assert_proven(plan, trips, p, weights)
    assert_within_limits(plan, device, boxes)
    truth = brute.optimum(*trips, device, p=p, boxes=boxes, existing=existing, weights=weights)
    assert brute.agrees(plan.time, min(truth, plan.time_before or math.inf))


@given(clouds(3, 4), walkways(one_way=st.booleans()), st.booleans())
def test_all_pairs_are_weighted_by_the_product(points, device, on_line):
    places = points[:, 0] if on_line else points[:3]
    weights = np.arange(1.0, len(places) + 1)
    trips = brute.all_pairs(places, ordered=device.one_way)
    products = np.multiply(*brute.all_pairs(weights, ordered=device.one_way))[:, 0]
    plan = tv.locate(tv.Places(places, weights=weights), device, objective="mean", time_limit=20)
    assert_proven(plan, trips, weights=products)
    assert brute.agrees(plan.time, brute.optimum(*trips, device, weights=products, on_line=on_line))


@pytest.mark.parametrize("options", [{"max_length": 0}, {"max_length": 0.5, "delay": 0.3}])
def test_a_link_that_can_save_nothing_is_ruled_out_at_once(options):
    states = []
    plan = tv.locate(
        cloud("uniform", 12), tv.Walkway(2, **options), objective="mean", progress=states.append
    )
    assert (plan.links, plan.status, len(states)) == ((), "optimal", 1)


@pytest.mark.parametrize("seed", range(5))
def test_rounding_is_no_gain(seed):
    assert (
        tv.locate(cloud("uniform", 30, seed), tv.Walkway(2), objective="mean", time_limit=0).links
        == ()
    )


@pytest.mark.parametrize("objective", ["mean", "worst"])
def test_a_trip_rides_to_a_far_elevator_and_back(objective):
    """Each ride takes 99 / 3, and the elevator's own delay is 5."""
    trip = tv.Trips([(1, 0)], [(0, 0)])
    elevator = tv.Elevator(delay=5).at((100, 0))
    plan = tv.locate(trip, tv.Walkway(3), objective=objective, existing=elevator)
    assert plan.status == "optimal"
    assert plan.value == pytest.approx(33 + 5 + 33 + 1, rel=1e-5)
    assert plan.lower_bound <= 72 * (1 + 1e-9)


@pytest.mark.parametrize("objective", ["mean", "worst"])
def test_a_link_for_both_legs_beats_the_best_for_one(objective):
    """From the origin, a link would serve the way out best. From (10, 30) it serves both."""
    options = {
        "objective": objective,
        "existing": tv.Elevator().at((100, 30)),
        "space": tv.Plane(candidates=[(0, 0), (10, 30), (100, 30)]),
    }
    plan = tv.locate(tv.Trips([(0, 0)], [(0, 60)]), tv.Walkway(3), **options)
    assert plan.value == pytest.approx(2 * (np.hypot(10, 30) + 90 / 3))


@given(seeds, st.sampled_from(["mean", "worst"]), st.booleans(), st.integers(1, 3))
def test_beside_mandatory_links_no_candidate_does_better(seed, objective, one_way, existing):
    xy = np.random.default_rng(seed).random((17, 2))
    trips, ends = (xy[:3] / 4, xy[3:6] / 4), xy[6:12] ** 2
    device = tv.Walkway(4, one_way=one_way, delay=0.01)
    built = [
        tv.Escalator(2).at(xy[12], xy[13]),
        tv.Walkway(2, one_way=True).at(xy[14], xy[15]),
        tv.Elevator().at(xy[16]),
    ][:existing]
    options = {"objective": objective, "existing": built, "space": tv.Plane(candidates=ends)}
    plan = tv.locate(tv.Trips(*trips), device, **options)
    measure = np.mean if objective == "mean" else np.max
    best = min(measure(brute.times(*trips, [*built, device.at(a, b)])) for a in ends for b in ends)
    assert plan.value == pytest.approx(best, rel=1e-9)
    assert plan.lower_bound <= best * (1 + 1e-9)
