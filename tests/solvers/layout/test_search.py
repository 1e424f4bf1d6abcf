"""Every space and objective, against exhaustive search."""

import itertools
import math
from dataclasses import replace

import brute
import numpy as np
import pytest
import shapely
from brute_layouts import Option, Question, walks_inside
from hypothesis import given, settings
from hypothesis import strategies as st
from made_up import cloud, maze, seeds, town

import travelator as tv
from travelator.solvers.layout import grids, outcome, proof, search, stand_ins

SPACES = ["line", "plane", "manhattan", "network", "floor"]
OBJECTIVES = ["worst", "mean", "walk", "late"]
PLACES, ENDS = 4, 5
few = settings(max_examples=max(3, settings().max_examples // 8))


def made_up_space(kind, seed):
    """Points, of which the last are the candidates; the walks among them; and the space."""
    size = PLACES + ENDS
    if kind == "network":
        graph, xy, walk = town(size, seed)
        return xy, walk(xy[:, None], xy), lambda ends: tv.Network(graph, candidates=ends), None
    if kind == "floor":
        shape = maze(seed)
        spots = np.random.default_rng(seed).uniform(0, 6, (400, 2))
        xy = spots[shapely.contains_xy(shape, *spots.T)][:size]
        return xy, walks_inside(shape, xy), lambda ends: tv.FloorPlan(shape, candidates=ends), shape
    xy = cloud("uniform", size, seed) * (1, kind != "line")
    p = 1 if kind == "manhattan" else 2
    return xy, brute.distance(xy[:, None], xy, p), lambda ends: tv.Plane(p, candidates=ends), None


class Case:
    """One random question, as Travelator takes it and as the exhaustive search does."""

    def __init__(self, kind, objective, seed):
        random = np.random.default_rng(seed)
        xy, walks, space, shape = made_up_space(kind, seed)
        self.points = xy[:, 0] if kind == "line" else xy
        self.p = 1 if kind == "manhattan" else 2
        self.demand, trips = self._demand(random)
        self.question = Question(xy, walks, trips, objective, count=int(random.integers(2, 4)))
        self.device = tv.Walkway(
            random.choice([1.5, 4]),
            delay=random.choice([0, 0.2]),
            one_way=random.random() < 0.2,
            min_length=random.choice([0.01, 1]),
            max_length=random.choice([3, 9]),
        )
        self.prices = random.choice([0, 1]), 1
        self.question.budget = random.choice([2.5, 5, math.inf])
        self.question.gap = random.choice([0, 0.3])
        self.arguments = {
            "objective": objective,
            "count": self.question.count,
            "budget": self.question.budget,
            "gap": self.question.gap,
            "cost_per_link": self.prices[0],
            "cost_per_metre": self.prices[1],
            "space": space(self.points[PLACES:]),
        }
        if random.random() < 0.3:
            old = tv.Walkway(3, one_way=random.random() < 0.5)
            self.arguments["existing"] = old.at(self.points[0], self.points[-1])
            self.question.existing = [self._option(old, 0, len(xy) - 1)]
        if objective == "late":
            self.question.deadline = 0.8 * np.median(self.question.times([]))
            self.arguments["deadline"] = self.question.deadline

        pairs = itertools.permutations if self.device.one_way else itertools.combinations
        self.options = [
            self._option(self.device, a, b)
            for a, b in pairs(range(PLACES, len(xy)), 2)
            if self.device.min_length <= self._length(a, b) <= self.device.max_length
            and (shape is None or shape.covers(shapely.LineString(xy[[a, b]])))
        ]

    def _demand(self, random):
        weights = random.integers(1, 9, PLACES)
        places = self.points[:PLACES]
        form = random.choice(["pairs", "listed", "nearest"])
        if form == "pairs":
            pairs = itertools.permutations(range(PLACES), 2)
            trips = [(s, [t], weights[s] * weights[t]) for s, t in pairs]
            return tv.Places(places, weights=weights), trips
        if form == "listed":
            trips = [(s, [(s + 1) % PLACES], weights[s]) for s in range(PLACES)]
            return tv.Trips(places, np.roll(places, -1, axis=0), weights), trips
        exits = [PLACES, PLACES + 1]
        demand = tv.Between(tv.Places(places, weights=weights), self.points[exits], nearest=True)
        return demand, [(s, exits, weights[s]) for s in range(PLACES)]

    def _length(self, a, b):
        return brute.distance(self.question.xy[a], self.question.xy[b], self.p)

    def _option(self, device, a, b):
        length = self._length(a, b)
        cost = self.prices[0] + self.prices[1] * length
        return Option(a, b, device.delay + length / device.speed, cost, device.one_way)

    def options_of(self, plan):
        def row(at):
            return int(brute.distance(brute.plane([at]), self.question.xy).argmin())

        return [self._option(self.device, row(link.a), row(link.b)) for link in plan.links]

    def locate(self, **more):
        return tv.locate(self.demand, self.device, **self.arguments | more)


@pytest.fixture(params=["every choice", "HiGHS"])
def either_proof(request, monkeypatch):
    if request.param == "HiGHS":
        monkeypatch.setattr(proof, "_LITTLE_WORK", -1)


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("kind", SPACES)
@few
@given(seed=seeds)
def test_the_plan_is_the_best_and_then_the_cheapest(either_proof, kind, objective, seed):
    case = Case(kind, objective, seed)
    layouts = list(case.question.every_layout(case.options))
    least = min(layouts)[0]
    plan = case.locate()
    chosen = case.options_of(plan)
    assert case.question.allows(chosen)
    assert plan.status == "optimal"
    assert plan.value == pytest.approx(case.question.value(chosen), rel=1e-9)
    assert plan.value == pytest.approx(least, rel=1e-6)
    assert plan.lower_bound <= least * (1 + 1e-9)
    cheapest = min(cost for value, cost, _ in layouts if value <= least * (1 + 1e-9))
    assert plan.cost <= cheapest * (1 + 1e-6)
    for link, option in zip(plan.links, chosen, strict=True):
        without = case.question.value([other for other in chosen if other is not option])
        assert link.worth == pytest.approx(without - plan.value, abs=1e-9)
        assert link.worth > 0


@pytest.mark.parametrize("objective", OBJECTIVES)
@few
@given(kind=st.sampled_from(SPACES), seed=seeds)
def test_a_target_is_met_at_the_least_cost(either_proof, objective, kind, seed):
    case = Case(kind, objective, seed)
    layouts = list(case.question.every_layout(case.options))
    target = min((2 * min(layouts)[0] + layouts[0][0]) / 3 * (1 + 1e-12), layouts[0][0])
    cheapest = min(cost for value, cost, _ in layouts if value <= target * (1 + 1e-9))
    plan = case.locate(target=target)
    assert plan.status == "optimal"
    assert plan.value <= target * (1 + 1e-8)
    assert plan.cost == pytest.approx(cheapest, rel=1e-6)
    assert plan.lower_bound <= cheapest * (1 + 1e-9)


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("hubs", [False, True])
@settings(max_examples=settings().max_examples // 3)
@given(kind=st.sampled_from(SPACES), seed=seeds)
def test_without_a_proof_the_bound_is_never_above_the_best(
    monkeypatch, hubs, objective, kind, seed
):
    monkeypatch.setattr(search, "is_short", lambda *_: False)
    if hubs:
        monkeypatch.setattr(stand_ins, "_MOST_PLACES", 0)
        monkeypatch.setattr(stand_ins, "_HUBS", 3)
    case = Case(kind, objective, seed)
    least = min(case.question.every_layout(case.options))[0]
    plan = case.locate()
    assert case.question.allows(case.options_of(plan))
    assert plan.lower_bound <= least * (1 + 1e-9)
    assert plan.value >= least * (1 - 1e-9)
    if not hubs:  # the annealing alone finds it
        assert plan.value <= least * (1 + 1e-5)


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("kind", ["line", "plane", "floor"])
@few
@given(seed=seeds)
def test_off_the_grid_the_bound_covers_the_grid_and_the_plan(monkeypatch, kind, objective, seed):
    grounds = []

    def lay_out(ground, *others):
        grounds.append(ground)
        return real_lay_out(ground, *others)

    real_lay_out = outcome.lay_out
    case = Case(kind, objective, seed)
    shape = maze(seed)
    with monkeypatch.context() as patch:
        patch.setattr(outcome, "lay_out", lay_out)
        patch.setattr(grids, "_FEWEST_POINTS", 4)
        patch.setattr(grids, "_MOST_POINTS", 4)
        patch.setattr(grids, "_MOST_OTHERS", 3)
        patch.setattr(grids, "short_links", lambda *_: [])
        plan = case.locate(space=tv.FloorPlan(shape) if kind == "floor" else None, count=2)

    # The ground is in local coordinates, which only a shift separates from the user's.
    (ground,) = grounds
    grid = plan._details.projection.to_user(
        ground.positions.real if kind == "line" else ground.positions
    )
    own = brute.plane([end for link in plan.links for end in (link.a, link.b)]).reshape(-1, 2)
    xy = np.concatenate([case.question.xy, own, brute.plane(grid)])
    walks = walks_inside(shape, xy) if kind == "floor" else brute.distance(xy[:, None], xy)
    first = len(case.question.xy)
    case.question = replace(case.question, xy=xy, walks=walks, count=2)
    chosen = [case._option(case.device, a, a + 1) for a in range(first, first + len(own), 2)]
    assert case.question.allows(chosen)
    assert plan.value == pytest.approx(case.question.value(chosen), rel=1e-6)

    pairs = itertools.permutations if case.device.one_way else itertools.combinations
    on_grid = [
        case._option(case.device, a, b)
        for a, b in pairs(range(first + len(own), len(xy)), 2)
        if case.device.min_length <= case._length(a, b) <= case.device.max_length
        and (kind != "floor" or shape.covers(shapely.LineString(xy[[a, b]])))
    ]
    assert plan.value <= min(case.question.every_layout(on_grid))[0] * (1 + 1e-5)
    assert plan.lower_bound <= min(case.question.every_layout(on_grid + chosen))[0] * (1 + 1e-9)
