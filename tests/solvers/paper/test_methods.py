"""The paper's methods, against the route search."""

import math

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from made_up import cloud, clouds, delays, devices, limited, seeds, speeds

import travelator as tv

finite = st.builds(
    tv.Walkway, st.sampled_from([1.2, 2, 5]), delay=delays, max_length=limited["max_length"]
)


def assert_same(plan, exact):
    assert plan.status == "optimal"
    assert plan.time == pytest.approx(exact.time, rel=1e-6, abs=1e-12)
    assert plan.lower_bound <= exact.time * (1 + 1e-9)
    assert [k.length for k in plan.links] == pytest.approx(
        [k.length for k in exact.links], rel=0.02, abs=0.01
    )


@given(
    clouds(2, 400),
    finite | st.builds(tv.Walkway, speeds, angle=st.sampled_from([0, 30, 90])),
    seeds,
)
def test_chan_agrees_among_all_pairs(points, device, seed):
    assert_same(tv.locate(points, device, method="chan", seed=seed), tv.locate(points, device))


@given(clouds(1, 300), clouds(1, 300), devices, st.booleans(), seeds)
def test_chan_agrees_on_two_sets_and_on_listed_trips(origins, destinations, device, listed, seed):
    size = min(len(origins), len(destinations))
    demand = (
        tv.Trips(origins[:size] + 0.01, destinations[:size])
        if listed
        else tv.Between(origins, destinations)
    )
    two_way = device.name == "walkway" and not device.one_way
    if two_way and (device.mandatory or (device.speed == math.inf and device.angle is None)):
        with pytest.raises(tv.InputError, match=r"quasiconvex|infinite"):
            tv.locate(demand, device, method="chan")
    else:
        assert_same(tv.locate(demand, device, method="chan", seed=seed), tv.locate(demand, device))


def test_chan_agrees_across_floors_and_repeats_with_its_seed():
    floors = tv.Floors(cloud("uniform", 900), np.arange(900) % 3)
    assert_same(tv.locate(floors, tv.Elevator(), method="chan"), tv.locate(floors, tv.Elevator()))
    trips = tv.Trips(cloud("uniform", 30_000, 1), cloud("uniform", 30_000, 2))
    plan = tv.locate(trips, tv.Walkway(2), method="chan", seed=5)
    assert_same(plan, tv.locate(trips, tv.Walkway(2)))
    assert plan.links == tv.locate(trips, tv.Walkway(2), method="chan", seed=5).links


@pytest.mark.parametrize("method", ["rotate", "grid"])
@given(clouds(2, 2000), finite, st.sampled_from([0.5, 0.15]))
def test_approximations_keep_their_factor(method, points, device, epsilon):
    plan, exact = (
        tv.locate(points, device, method=method, tolerance=epsilon),
        tv.locate(points, device),
    )
    assert plan.status == "approximate"
    assert plan.time == pytest.approx(tv.diameter(points, plan.links).time, rel=1e-12)
    assert plan.lower_bound <= exact.time
    assert plan.time <= (1 + epsilon) * plan.lower_bound


@pytest.mark.parametrize("method", ["chan", "rotate", "grid"])
@pytest.mark.parametrize(
    ("device", "options", "reason"),
    [
        (tv.Walkway(2), {"space": tv.Plane(1)}, "Euclidean"),
        (tv.Walkway(2), {"count": 2}, "single link"),
        (tv.Walkway(2), {"objective": "mean"}, "worst trip"),
        (tv.Walkway(2), {"within": shapely.box(0, 0, 1, 1)}, "convex"),
        (tv.Walkway(2, mandatory=True), {}, "two-way mandatory"),
        (tv.Walkway(math.inf), {}, "infinite"),
    ],
)
def test_methods_refuse_what_their_proof_does_not_cover(method, device, options, reason):
    for points in (cloud("uniform", 5), np.ones((2, 2))):
        with pytest.raises(tv.InputError, match=reason):
            tv.locate(points, device, method=method, **options)


@pytest.mark.parametrize("method", ["chan", "rotate", "grid"])
def test_a_method_keeps_its_answer_far_from_the_origin(method):
    points = cloud("uniform", 300)
    near, far = (tv.locate(points + shift, tv.Walkway(2), method=method) for shift in (0, 1000))
    assert far.time == pytest.approx(near.time, rel=1e-5)
    assert far.warnings == near.warnings == ()


def test_the_grid_refuses_listed_trips():
    trips = tv.Trips(cloud("uniform", 9, 1), cloud("uniform", 9, 2))
    with pytest.raises(tv.InputError, match="rotate is the one"):
        tv.locate(trips, tv.Walkway(2), method="grid")
