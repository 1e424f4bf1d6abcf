"""The optimum for the worst trip, against an exhaustive search that shares no code with the engine."""

import math

import brute
import numpy as np
import pytest
import shapely
from hypothesis import assume, given
from hypothesis import strategies as st
from made_up import cloud, clouds, devices, limited, links, norms, seeds, speeds, walkways

import travelator as tv

SITES = [
    [(0, 0, 2, 2)],
    [(0, 0, 5, 0.5), (4.5, 0, 5, 4)],
    [(0, 0, 1, 1), (3, 0.5, 4, 3), (1.5, 2.5, 2, 3)],
    [(0, 0, 5, 1), (0, 3, 5, 4), (0, 0, 1, 4), (4, 0, 5, 4)],  # round a hole
]


def site_of(boxes):
    return shapely.union_all([shapely.box(*box) for box in boxes])


def assert_proven(plan, trips, p=2):
    assert plan.status == "optimal"
    assert plan.lower_bound <= plan.time <= plan.lower_bound * (1 + 1.001e-6)
    truth = brute.times(*trips, [*plan.existing, *plan.links], p).max(initial=0)
    assert plan.time == pytest.approx(truth, rel=1e-11, abs=1e-14)
    assert not [warning for warning in plan.warnings if "Shorter" in warning]


def assert_within_limits(plan, device, boxes=None):
    for link in plan.links:
        assert link.length <= (math.inf if device.max_length is None else device.max_length)
        if device.angle is not None:
            across = (complex(*link.b) - complex(*link.a)) / np.exp(1j * math.radians(device.angle))
            assert across.imag == pytest.approx(0, abs=1e-8)
        if boxes:
            assert site_of(boxes).distance(shapely.points([link.a, link.b])).max() < 1e-8


@given(clouds(2, 5), walkways(**limited), norms)
def test_all_pairs(points, device, p):
    plan, trips = tv.locate(points, device, space=tv.Plane(p)), brute.all_pairs(points)
    assert_proven(plan, trips, p)
    assert_within_limits(plan, device)
    assert brute.agrees(plan.time, brute.optimum(*trips, device, p=p))


@given(clouds(2, 5), walkways(), st.sampled_from([1, math.inf]))
def test_the_link_is_the_shortest_that_reaches_the_time(points, device, p):
    plan = tv.locate(points, device, space=tv.Plane(p))
    assume(plan.links)
    shortest = brute.optimum(*brute.all_pairs(points), device, p=p, cap=plan.time + 1e-7)
    assert plan.links[0].length == pytest.approx(shortest, abs=2e-3)


@given(clouds(1, 3), clouds(1, 2), devices, norms)
def test_red_to_blue_with_every_device(reds, blues, device, p):
    plan, trips = tv.locate(tv.Between(reds, blues), device, space=tv.Plane(p)), brute.product(reds, blues)
    assert_proven(plan, trips, p)
    assert_within_limits(plan, device)
    assert brute.agrees(plan.time, brute.optimum(*trips, device, p=p))
    assert (plan.time_before is None) == device.mandatory


@given(clouds(10, 10), devices, norms, st.none() | st.sampled_from(SITES), st.lists(links(devices), max_size=1))
def test_listed_trips_with_a_site_and_an_existing_link(points, device, p, boxes, existing):
    trips = points[:3] + 0.01, points[3:6]
    plan = tv.locate(tv.Trips(*trips), device, space=tv.Plane(p), within=boxes and site_of(boxes), existing=existing)
    assert_proven(plan, trips, p)
    assert_within_limits(plan, device, boxes)
    truth = brute.optimum(*trips, device, p=p, boxes=boxes, existing=existing)
    assert brute.agrees(plan.time, min(truth, plan.time_before or math.inf))


@given(clouds(8, 8), devices, st.sampled_from([1, math.inf]))
def test_two_links(points, device, p):
    trips = points[:3] + 0.01, points[5:]
    plan = tv.locate(tv.Trips(*trips), device, count=2, space=tv.Plane(p))
    assert_proven(plan, trips, p)
    assert brute.agrees(plan.time, brute.optimum(*trips, device, p=p, count=2))
    if len(plan.links) == 2:
        assert plan.time < tv.locate(tv.Trips(*trips), device, space=tv.Plane(p)).time * (1 - 1e-7)


@pytest.mark.parametrize("count", [1, 2, 3])
def test_elevators_across_floors(count):
    points, levels = cloud("uniform", 5, count), np.array([0, 0, 1, 1, 2])
    i, j = np.nonzero(levels[:, None] < levels)
    plan = tv.locate(tv.Floors(points, levels), tv.Elevator(delay=1), count=count)
    assert_proven(plan, (points[i], points[j]))
    assert brute.agrees(plan.time, brute.optimum(points[i], points[j], tv.Elevator(delay=1), count=count))
    assert plan.time_before is None


def test_a_mandatory_walkway_among_all_pairs_has_no_trip_from_a_place_to_itself():
    points, device = cloud("uniform", 4), tv.Walkway(3, mandatory=True)
    assert brute.agrees(tv.locate(points, device).time, brute.optimum(*brute.all_pairs(points), device))


@given(clouds(2, 4), walkways(), st.sampled_from([1, math.inf]), st.floats(0.02, 1.1), st.integers(1, 2))
def test_target(points, device, p, share, count):
    points = points[: 5 - count]
    best = tv.locate(points, device, space=tv.Plane(p), count=count)
    target = best.time + share * (best.time_before - best.time)
    plan = tv.locate(points, device, target=target, space=tv.Plane(p), count=count)
    length = sum(link.length for link in plan.links)
    assert plan.status == "optimal"
    assert plan.time <= target
    assert length - max(1e-6 * length, 1e-8 * target) <= plan.lower_bound <= length
    assert length == pytest.approx(
        brute.optimum(*brute.all_pairs(points), device, p=p, cap=target + 1e-9, count=count), abs=2e-3
    )


def test_a_target_out_of_reach_carries_the_best_plan():
    with pytest.raises(tv.Infeasible, match="best reachable time is 1") as caught:
        tv.locate([(0, 0), (3, 4)], tv.Walkway(5), target=0.5)
    assert caught.value.plan.time == pytest.approx(1)
    assert tv.locate([(0, 0), (3, 4)], tv.Walkway(5), target=1).time == pytest.approx(1)
    assert tv.locate([(0, 0), (3, 4)], tv.Walkway(5), target=5).links == ()


@pytest.mark.parametrize("objective", ["worst", "mean"])
def test_a_loose_tolerance_does_not_put_a_target_out_of_reach(objective):
    points = cloud("uniform", 12)
    target = tv.locate(points, tv.Walkway(2), objective=objective).time * 1.0001
    assert tv.locate(points, tv.Walkway(2), objective=objective, target=target, tolerance=0.1).time <= target


@pytest.mark.parametrize("objective", ["worst", "mean"])
@pytest.mark.parametrize("target", [1e12, math.inf])
@pytest.mark.parametrize("device", [tv.Escalator(2), tv.Elevator()])
def test_a_huge_target_is_met_by_a_mandatory_link_of_no_length(device, target, objective):
    plan = tv.locate(tv.Between([(0, 0), (0, 4)], [(10, 0), (10, 4)]), device, target=target, objective=objective)
    assert (plan.status, [link.length for link in plan.links]) == ("optimal", [0])


def test_a_target_for_elevators_gives_the_fewest():
    trips = tv.Trips([(0, 0), (10, 0), (20, 0)], [(0, 1), (10, 1), (20, 1)])
    assert [len(tv.locate(trips, tv.Elevator(), count=3, target=t).links) for t in (25, 12, 2)] == [1, 2, 3]


@given(clouds(2, 60), speeds, st.floats(0, 7), st.sampled_from([1e-9, 1e-3, 1, 1e9]), st.sampled_from([0, 1e5]), seeds)
def test_moving_the_places_changes_the_time_only_as_it_must(points, speed, turn, scale, shift, seed):
    rotation = np.array([[math.cos(turn), math.sin(turn)], [-math.sin(turn), math.cos(turn)]])
    moved = np.random.default_rng(seed).permutation(np.concatenate([points, points[:3]]) @ rotation + shift) * scale
    plan, other = (tv.locate(each, tv.Walkway(speed)) for each in (points, moved))
    assert (plan.status, other.status) == ("optimal", "optimal")
    assert other.time / scale == pytest.approx(plan.time, rel=2e-6, abs=1e-9)


@given(st.lists(st.integers(0, 40), min_size=1, max_size=30) | clouds(2, 30).map(lambda xy: xy[:, 0]), speeds)
def test_a_line_agrees_with_the_general_engine(places, speed):
    line, general = (tv.locate(each, tv.Walkway(speed)) for each in (places, brute.plane(places)))
    assert_proven(line, brute.all_pairs(places))
    assert line.time == pytest.approx(general.time, rel=1e-6)
    assert [k.length for k in line.links] == pytest.approx([k.length for k in general.links], rel=1e-4)
    assert all(isinstance(link.a, float) for link in line.links)


@given(clouds(8, 8), walkways(one_way=st.booleans(), max_length=limited["max_length"]), st.booleans())
def test_a_line_with_other_options(points, device, sited):
    starts, ends = points[:4, 0], points[4:, 0]
    plan = tv.locate(tv.Trips(starts, ends), device, within=[(0, 1), (3, 3.5)] if sited else None)
    boxes = [(0, -1, 1, 1), (3, -1, 3.5, 1)] if sited else None
    assert_proven(plan, (brute.plane(starts), brute.plane(ends)))
    assert brute.agrees(
        plan.time, brute.optimum(brute.plane(starts), brute.plane(ends), device, boxes=boxes, on_line=True)
    )


def test_a_long_line_is_scanned_by_the_kernel():
    places = np.random.default_rng(0).beta(0.3, 0.5, 600_001) * 7 - 2
    plan = tv.locate(places, tv.Walkway(3))
    assert plan.time == pytest.approx(tv.diameter(places, plan.links).time, rel=1e-12)
    assert plan.time == pytest.approx(tv.locate(brute.plane(places), tv.Walkway(3)).time, rel=1e-6)


@pytest.mark.parametrize("shape", ["uniform", "clusters", "circle"])
def test_many_places(shape):
    points = cloud(shape, 150_000)
    plan = tv.locate(points, tv.Walkway(3))
    assert plan.status == "optimal"
    assert plan.time == pytest.approx(tv.diameter(points, plan.links, method="disks").time, rel=1e-12)
    assert plan.lower_bound <= tv.locate(points, tv.Walkway(3), method="chan").time


@pytest.mark.parametrize("spread", [1e-3, 1e-6, 0])
def test_a_time_that_is_tiny_beside_the_distances_is_still_proven(spread):
    points = np.repeat([(0, 0), (1, 0.5)], 10, axis=0) + spread * cloud("uniform", 20)
    assert_proven(tv.locate(points, tv.Walkway(math.inf)), brute.all_pairs(points))


@pytest.mark.parametrize("points", [[(1, 2)], [(1, 2)] * 3, [7.0], [(0, 0), (1, 0), (1, 1), (0, 1)]])
def test_no_link_when_none_helps(points):
    plan = tv.locate(points, tv.Walkway(1.4))
    assert (plan.links, plan.status, plan.time) == ((), "optimal", plan.time_before)


def test_a_one_way_link_cannot_help_all_pairs_but_two_can():
    plan = tv.locate([(0, 0), (4, 0)], tv.Walkway(2, one_way=True))
    assert (plan.links, plan.time) == ((), 4)
    assert "one-way" in plan.warnings[0]
    assert tv.locate([(0, 0), (4, 0)], tv.Walkway(2, one_way=True), count=2).time == pytest.approx(2)


def test_weights_count_only_when_they_are_zero():
    points = [(0, 0), (4, 0), (100, 0)]
    plan = tv.locate(tv.Places(points, weights=[1, 9, 0]), tv.Walkway(2))
    assert (plan.time, plan.places) == (pytest.approx(2), 3)
    assert tv.diameter(tv.Trips(points, [(0, 0)] * 3, [1, 1, 0])).origin == 1


def test_a_trip_that_ends_where_it_starts_takes_no_time_unless_it_changes_floor():
    trips = tv.Trips([(0, 0), (50, 50)], [(4, 0), (50, 50)], [1, 3])
    assert tv.locate(trips, tv.Walkway(2, mandatory=True), objective="mean").time == pytest.approx(0.5)
    assert tv.locate(trips, tv.Elevator()).time > 60


@pytest.mark.parametrize("objective", ["worst", "mean"])
def test_a_time_limit_gives_a_true_time_and_a_valid_bound(objective):
    points = cloud("uniform", 24)
    best, early = (tv.locate(points, tv.Walkway(3), objective=objective, time_limit=limit) for limit in (None, 0))
    assert early.status == "time_limit"
    assert early.lower_bound <= best.time <= early.time
    assert early.time == pytest.approx(tv.evaluate(points, early).time)


def test_several_links_have_a_useful_answer_under_any_time_limit():
    points = cloud("uniform", 60)
    plan = tv.locate(points, tv.Walkway(3), count=4, time_limit=0)
    assert plan.status == "time_limit"
    assert plan.time <= tv.locate(points, tv.Walkway(3)).time


@pytest.mark.parametrize("options", [{}, {"count": 2}, {"objective": "mean"}, {"method": "chan"}, {"target": 4.6}])
@pytest.mark.parametrize("after", [1, 3, 9])
def test_ctrl_c_gives_the_best_plan_so_far(options, after):
    points, states = cloud("uniform", 20), []
    best = tv.locate(points, tv.Walkway(6), **options, progress=states.append)
    calls = iter(range(min(after, len(states)) - 1))

    def progress(_):
        if next(calls, None) is None:
            raise KeyboardInterrupt

    plan = tv.locate(points, tv.Walkway(6), **options, progress=progress)
    assert plan.status == "interrupted"
    assert plan.lower_bound <= (best.links[0].length if "target" in options else best.time)
    assert plan.time == pytest.approx(tv.evaluate(points, plan).time)
    assert all(state.lower_bound <= state.value for state in states)


def test_the_time_limit_holds_while_the_first_of_several_links_is_placed(monkeypatch):
    monkeypatch.setattr("travelator.solvers.several._GRACE", 0)
    states = []
    tv.locate(cloud("circle", 500), tv.Walkway(math.inf), count=2, time_limit=0, progress=states.append)
    assert len(states) == 1


def test_sweep():
    points = [(0, 0), (10, 0)]
    plans = tv.sweep(points, tv.Walkway(2), over="max_length", values=[0, 4, 20])
    assert [plan.time for plan in plans] == pytest.approx([10, 8, 5])
    assert (plans.over, plans.values) == ("max_length", (0, 4, 20))
    assert [p.time for p in tv.sweep(points, tv.Walkway(2), over="delay", values=[1, 6])] == pytest.approx([6, 10])
    assert [len(p.links) for p in tv.sweep(points, tv.Walkway(2), over="count", values=[1, 2])] == [1, 1]
    slow, fast = tv.sweep(points, tv.Walkway(2), over="speed", values=[2, 5], target=4)
    assert "best reachable" in slow.warnings[-1]
    assert fast.links[0].length == pytest.approx(7.5)
