"""Searches between hubs, against the exact ones and the plain sum over every trip."""

import brute
import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from made_up import cloud, seeds, town

import travelator as tv

WALKWAY = tv.Walkway(3)


def gather_at(hubs, monkeypatch):
    monkeypatch.setattr("travelator.prepare.steps._is_listable", lambda *_: False)
    monkeypatch.setattr("travelator.solvers.mean.gathered.MOST_HUBS", hubs)
    monkeypatch.setattr("travelator.travel.comparison._WIDE_TILE", (3, 7))


def demand_and_trips(kind, xy, weights):
    """Also each trip's two rows, and its weight."""
    half = len(xy) // 2
    if kind == "list":
        rows = np.arange(half)
        return tv.Trips(xy[:half], xy[half:], weights[:half]), rows, rows + half, weights[:half]
    is_trip = ~np.eye(len(xy), dtype=bool)
    demand = tv.Places(xy, weights=weights)
    if kind == "between":
        is_trip[half + 1 :] = is_trip[:, : half + 1] = False
        sides = np.split(np.arange(len(xy)), [half + 1])
        demand = tv.Between(*(tv.Places(xy[rows], weights=weights[rows]) for rows in sides))
    starts, ends = np.nonzero(is_trip)
    return demand, starts, ends, weights[starts] * weights[ends]


@settings(max_examples=40)
@given(seeds, st.sampled_from(["pairs", "between", "list"]), st.integers(2, 20), st.booleans())
def test_the_value_is_true_and_the_bound_holds(seed, kind, hubs, one_way):
    graph, xy, walk = town(20, seed)
    weights = np.random.default_rng(seed).uniform(0.1, 1, 20) ** 3
    demand, starts, ends, of_trips = demand_and_trips(kind, xy, weights)
    device = tv.Walkway(3, one_way=one_way)
    options = {"objective": "mean", "space": tv.Network(graph)}
    best = tv.locate(demand, device, **options)
    with pytest.MonkeyPatch.context() as patch:
        gather_at(hubs, patch)
        plan = tv.locate(demand, device, **options)

    times = brute.times(xy[starts], xy[ends], plan.links, walk=walk)
    assert plan.value == pytest.approx(np.average(times, weights=of_trips))
    assert plan.status == "heuristic"
    assert plan.lower_bound <= best.value * (1 + 1e-9)
    if hubs == 20:
        assert plan.lower_bound == pytest.approx(best.value, rel=2e-3)


def test_the_bound_is_the_hubs_own_less_the_walks_to_them(monkeypatch):
    """The hubs are 0 and 10, and two thirds of the trips run between them, in a time of 5."""
    gather_at(2, monkeypatch)
    places = [(0, 0), (1, 0), (10, 0)]
    plan = tv.locate(places, tv.Walkway(2), objective="mean", space=tv.Plane(candidates=places))
    assert plan.lower_bound == pytest.approx(2 / 3 * 5 - 2 / 3)
    assert plan.value == pytest.approx((1 + 5 + 6) / 3)
    assert "gathered the places at 2 hubs" in plan.warnings[0]


@pytest.mark.parametrize("search", ["several", "layout", "floor plan", "proposals"])
def test_every_search_takes_hubs(search, monkeypatch, tmp_path):
    places = cloud("uniform", 24)
    hall = shapely.box(-1, -1, 99, 99).difference(shapely.box(-2, -0.5, -0.5, 2))
    space = tv.FloorPlan(hall, candidates=places) if search == "floor plan" else None
    options = {"objective": "mean", "space": space}
    gather_at(6, monkeypatch)
    if search == "proposals":
        plan = tv.choose(
            places, [WALKWAY.at(*places[k : k + 2]) for k in range(9)], count=2, **options
        )
    elif search == "layout":
        options["space"] = tv.Plane(candidates=places)
        plan = tv.locate(places, WALKWAY, count=2, **options)
    else:
        plan = tv.locate(places, WALKWAY, count=2 if search == "several" else 1, **options)

    assert plan.lower_bound <= plan.value < plan.value_before
    assert plan.value == pytest.approx(brute.times(*brute.all_pairs(places), plan.links).mean())
    plan.save(tmp_path / "plan.html")
    assert "hubs" in (tmp_path / "plan.html").read_text()


@pytest.mark.parametrize("options", [{"count": 2}, {"budget": 5}])
def test_places_at_one_spot_need_no_link(options):
    plan = tv.locate(np.ones((3200, 2)), WALKWAY, objective="mean", **options)
    assert (plan.links, plan.value) == ((), 0)


def test_what_hubs_cannot_promise_is_refused(monkeypatch):
    gather_at(6, monkeypatch)
    places = cloud("uniform", 24)
    with pytest.raises(tv.InputError, match="cannot promise a target"):
        tv.locate(places, WALKWAY, objective="mean", count=2, target=0.1)
    with pytest.raises(tv.InputError, match="trips across floors"):
        tv.locate(tv.Floors(places, np.arange(24) % 2), tv.Elevator(), objective="mean", count=2)
