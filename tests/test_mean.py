"""The optimum for the mean trip."""

import math

import brute
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from made_up import cloud, clouds, devices, links, norms, seeds, walkways
from test_locate import SITES, assert_within_limits, site_of

import travelator as tv
from travelator.solvers import shortcuts
from travelator.solvers.sums import weighted_sums


def assert_proven(plan, trips, weights, p=2):
    assert plan.status == "optimal"
    assert plan.lower_bound <= plan.time <= plan.lower_bound * (1 + 1.001 * plan.tolerance)
    truth = np.average(brute.times(*trips, [*plan.existing, *plan.links], p), weights=weights)
    assert plan.time == pytest.approx(truth, rel=1e-11)


@given(clouds(8, 8), devices, norms, st.none() | st.sampled_from(SITES), st.lists(links(devices), max_size=1), seeds)
def test_every_device_with_every_limit(points, device, p, boxes, existing, seed):
    trips, weights = (points[:3] + 0.01, points[3:6]), np.random.default_rng(seed).uniform(0.1, 1, 3)
    options = {"space": tv.Plane(p), "within": boxes and site_of(boxes), "existing": existing}
    plan = tv.locate(tv.Trips(*trips, weights), device, objective="mean", time_limit=20, **options)
    assert_proven(plan, trips, weights, p)
    assert_within_limits(plan, device, boxes)
    truth = brute.optimum(*trips, device, p=p, boxes=boxes, existing=existing, weights=weights)
    assert brute.agrees(plan.time, min(truth, plan.time_before or math.inf))


@given(clouds(3, 4), walkways(one_way=st.booleans()), st.booleans())
def test_all_pairs_are_weighted_by_the_product(points, device, on_line):
    places, weights = points[:, 0] if on_line else points, np.arange(1.0, len(points) + 1)
    trips = brute.all_pairs(places, ordered=device.one_way)
    products = np.multiply(*brute.all_pairs(weights, ordered=device.one_way))[:, 0]
    plan = tv.locate(tv.Places(places, weights=weights), device, objective="mean", time_limit=20)
    assert_proven(plan, trips, products)
    assert brute.agrees(plan.time, brute.optimum(*trips, device, weights=products, on_line=on_line))


@given(clouds(8, 8), walkways(), st.floats(0.1, 0.9))
def test_target(points, device, share):
    trips, options = (points[:4], points[4:]), {"objective": "mean", "space": tv.Plane(1), "time_limit": 20}
    best = tv.locate(tv.Trips(*trips), device, **options)
    assume(best.links)
    target = best.time + share * (best.time_before - best.time)
    plan = tv.locate(tv.Trips(*trips), device, target=target, **options)
    assert (plan.status, plan.time <= target * (1 + 1e-14)) == ("optimal", True)
    assert plan.links[0].length == pytest.approx(
        brute.optimum(*trips, device, p=1, weights=[1] * 4, cap=target), abs=2e-3
    )


@given(seeds, st.integers(1, 2), st.sampled_from([0.01, 0.3, 3]), st.booleans())
def test_the_compiled_sum(seed, ways, spread, mandatory):
    random = np.random.default_rng(seed)
    a, b = random.random((2, 2, 1, 30)) + spread * random.random((2, 2, 4, 30))
    rides, weights = spread * random.random((2, 4, 4)), random.random(400)
    i, j = random.integers(0, 30, (2, ways, 400), dtype=np.int32)
    today = np.full(400, math.inf) if mandatory else 2 * random.random(400)
    times = (a[:, :, None, i] + b[:, None, :, j]).min(axis=3) + rides[..., None]
    assert weighted_sums(a, b, rides, i, j, today, weights) == pytest.approx(
        np.minimum(times, today) @ weights, rel=1e-12
    )


@pytest.mark.parametrize("device", [tv.Walkway(3), tv.Walkway(2, max_length=1), tv.Walkway(4, mandatory=True)])
def test_compiled_and_plain_searches_agree(device, monkeypatch):
    points = cloud("uniform", 12)
    plain = tv.locate(points, device, objective="mean")
    monkeypatch.setattr(shortcuts, "_COMPILED", 0)
    assert tv.locate(points, device, objective="mean").time == pytest.approx(plain.time, rel=1e-6)


@pytest.mark.parametrize(("device", "size"), [(tv.Walkway(3), 3), (tv.Elevator(), 4)])
def test_several_links_say_that_they_are_a_heuristic(device, size):
    trips = cloud("uniform", size, 1), cloud("uniform", size, 2)
    one, two = (tv.locate(tv.Trips(*trips), device, objective="mean", count=k, space=tv.Plane(1)) for k in (1, 2))
    assert (two.status, len(two.links)) == ("heuristic", 2)
    assert "heuristic" in two.warnings[0]
    assert (
        two.lower_bound - 1e-4
        <= brute.optimum(*trips, device, p=1, count=2, weights=[1] * size)
        <= two.time + 1e-4
        < one.time
    )


@pytest.mark.parametrize("options", [{"max_length": 0}, {"max_length": 0.5, "delay": 0.3}])
def test_a_link_that_can_save_nothing_is_ruled_out_at_once(options):
    states = []
    plan = tv.locate(cloud("uniform", 12), tv.Walkway(2, **options), objective="mean", progress=states.append)
    assert (plan.links, plan.status, len(states)) == ((), "optimal", 1)


@pytest.mark.parametrize("seed", range(5))
def test_rounding_is_no_gain(seed):
    assert tv.locate(cloud("uniform", 30, seed), tv.Walkway(2), objective="mean", time_limit=0).links == ()


def test_huge_weights():
    assert tv.evaluate(tv.Trips([0, 0], [4, 6], [1e308, 1e308]), [], objective="mean").time == 5


def test_statistics_show_what_one_objective_costs_the_other():
    points = cloud("uniform", 25)
    plan, trips = tv.locate(points, tv.Walkway(3)), brute.all_pairs(points)
    before, after = brute.times(*trips, []), brute.times(*trips, plan.links)
    expected = after.max(), before.max(), after.mean(), before.mean(), (after < before).mean()
    assert tuple(plan.to_dict()["statistics"].values()) == pytest.approx(expected)
    assert tv.evaluate(points, plan.links, objective="mean").time == pytest.approx(after.mean())
