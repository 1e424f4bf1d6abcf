"""The paper's own facts and its guaranteed methods, and the places where we depart from its text."""

import itertools
import math

import brute
import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from made_up import cloud, clouds, delays, devices, limited, seeds, speeds

import travelator as tv
from travelator import lptype

finite = st.builds(tv.Walkway, st.sampled_from([1.2, 2, 5]), delay=delays, max_length=limited["max_length"])


@given(st.lists(st.floats(0, 1), max_size=20), speeds)
def test_the_bound_on_a_line(places, speed):
    assert tv.locate([0, 1, *places], tv.Walkway(speed)).time <= 1 / (2 - 1 / speed) + 1e-12


@pytest.mark.parametrize("speed", [1.5, 2, 10, math.inf])
def test_the_bound_on_a_line_is_tight_on_dense_points(speed):
    assert tv.locate(np.linspace(0, 1, 10_001), tv.Walkway(speed)).time == pytest.approx(1 / (2 - 1 / speed), abs=2e-4)


@given(st.sets(st.integers(1, 15), min_size=1), st.sets(st.integers(1, 15), min_size=1))
def test_set_disjointness(a, b):
    places = [x / 16 for x in a] + [1 + x / 16 for x in b]
    assert (tv.diameter(places, tv.Walkway(math.inf).at(0, 2)).time == 1) == bool(a & b)


def test_a_trips_time_is_not_quasiconvex_once_the_angle_is_free():
    a, b = np.array([(0, 0), (4, 0)])
    there, halfway, back = (
        tv.travel_time(a, b, tv.Walkway(2).at(a + share * (b - a), b + share * (a - b))) for share in (0, 0.5, 1)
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
    assert tv.travel_time(start, end, link, space=tv.Plane(1)) < tv.travel_time(start, end, space=tv.Plane(1))


def assert_same(plan, exact):
    assert plan.status == "optimal"
    assert plan.time == pytest.approx(exact.time, rel=1e-6, abs=1e-12)
    assert plan.lower_bound <= exact.time * (1 + 1e-9)
    assert [k.length for k in plan.links] == pytest.approx([k.length for k in exact.links], rel=0.02, abs=0.01)


@given(clouds(2, 400), finite | st.builds(tv.Walkway, speeds, angle=st.sampled_from([0, 30, 90])), seeds)
def test_chan_among_all_pairs(points, device, seed):
    assert_same(tv.locate(points, device, method="chan", seed=seed), tv.locate(points, device))


@given(clouds(1, 300), clouds(1, 300), devices, st.booleans(), seeds)
def test_chan_red_to_blue_and_listed(reds, blues, device, listed, seed):
    size = min(len(reds), len(blues))
    demand = tv.Trips(reds[:size] + 0.01, blues[:size]) if listed else tv.Between(reds, blues)
    two_way = device.name == "walkway" and not device.one_way
    if two_way and (device.mandatory or (device.speed == math.inf and device.angle is None)):
        with pytest.raises(tv.InputError, match=r"quasiconvex|infinite"):
            tv.locate(demand, device, method="chan")
    else:
        assert_same(tv.locate(demand, device, method="chan", seed=seed), tv.locate(demand, device))


def test_chan_across_floors_and_on_many_trips():
    floors = tv.Floors(cloud("uniform", 900), np.arange(900) % 3)
    assert_same(tv.locate(floors, tv.Elevator(), method="chan"), tv.locate(floors, tv.Elevator()))
    trips = tv.Trips(cloud("uniform", 30_000, 1), cloud("uniform", 30_000, 2))
    plan = tv.locate(trips, tv.Walkway(2), method="chan", seed=5)
    assert_same(plan, tv.locate(trips, tv.Walkway(2)))
    assert plan.links == tv.locate(trips, tv.Walkway(2), method="chan", seed=5).links


@pytest.mark.parametrize("method", ["rotate", "grid"])
@given(clouds(2, 2000), finite, st.sampled_from([0.5, 0.15]))
def test_approximations_keep_their_factor(method, points, device, epsilon):
    plan, exact = tv.locate(points, device, method=method, tolerance=epsilon), tv.locate(points, device)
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


def smallest_disk(points):
    centres = [(a + b) / 2 for a, b in itertools.combinations_with_replacement(points, 2)]
    for a, b, c in itertools.combinations(points, 3):
        if abs(np.linalg.det(sides := np.array([b - a, c - a]))) > 1e-12:
            centres.append(a + np.linalg.solve(sides, (sides**2).sum(axis=1) / 2))
    return min((brute.distance(points, centre).max(), tuple(centre)) for centre in centres)


def outside(disk, points):
    return brute.distance(points, disk[1]) > disk[0] + 1e-9


@given(clouds(1, 5000), seeds)
def test_the_generic_solvers_find_the_smallest_disk(points, seed):
    truth = pytest.approx(shapely.minimum_bounding_radius(shapely.multipoints(points)), abs=1e-8)
    result = lptype.solve(points, smallest_disk, outside, dimension=3, seed=seed)
    assert result.solution[0] == truth
    assert smallest_disk(points[list(result.constraints)])[0] == truth
    implicit = lptype.solve_implicit(
        points,
        lambda few: smallest_disk(np.array(few)),
        outside,
        lambda disk, part: next(iter(part[outside(disk, part)]), None),
        lambda part: np.array_split(part, 2) if len(part) > 8 else [],
        dimension=3,
        start=points[:1],
        seed=seed,
    )
    assert implicit.solution[0] == truth


def test_a_violation_test_that_can_never_pass_is_an_error_and_not_a_hang():
    with pytest.raises(ArithmeticError, match="tolerance"):
        lptype.solve([1, 2, 3], max, lambda best, values: values >= best, dimension=1)
