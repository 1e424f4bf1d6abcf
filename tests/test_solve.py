"""A plan's status: what a search may claim when it is stopped, or cannot finish its proof."""

import pytest
from made_up import PAIR, WALKWAY, cloud

import travelator as tv
from travelator.solvers.worst.search import RouteSearch


@pytest.mark.parametrize("objective", ["worst", "mean"])
def test_a_time_limit_gives_a_true_time_and_a_valid_bound(objective):
    points = cloud("uniform", 24)
    best, early = (
        tv.locate(points, tv.Walkway(3), objective=objective, time_limit=limit)
        for limit in (None, 0)
    )
    assert early.status == "time_limit"
    assert early.lower_bound <= best.time <= early.time
    assert early.time == pytest.approx(tv.evaluate(points, early).time)


@pytest.mark.parametrize(
    "options", [{}, {"count": 2}, {"objective": "mean"}, {"method": "chan"}, {"target": 4.6}]
)
@pytest.mark.parametrize("steps", [1, 3, 9])
def test_ctrl_c_gives_the_best_plan_so_far(options, steps):
    points = cloud("uniform", 20)
    whole_run = []
    best = tv.locate(points, tv.Walkway(6), **options, progress=whole_run.append)
    states = []

    def interrupt_in_time(state):
        states.append(state)
        if len(states) == min(steps, len(whole_run)):
            raise KeyboardInterrupt

    plan = tv.locate(points, tv.Walkway(6), **options, progress=interrupt_in_time)
    assert plan.status == "interrupted"
    assert plan.lower_bound <= (best.links[0].length if "target" in options else best.time)
    assert plan.time == pytest.approx(tv.evaluate(points, plan).time)
    last = states[-1]
    kept = plan.time if last.measure == "time" else sum(link.length for link in plan.links)
    assert kept <= last.value * (1 + 1e-12)


@pytest.mark.parametrize("objective", ["worst", "mean"])
def test_progress_closes_in_on_the_optimum_from_both_sides(objective):
    states = []
    places = tv.Places(cloud("uniform", 20), unit="km")
    plan = tv.locate(places, tv.Walkway(6), objective=objective, progress=states.append)
    values = [state.value for state in states if state.measure == "time"]
    bounds = [state.lower_bound for state in states if state.measure == "time"]
    assert values == sorted(values, reverse=True)
    assert values[0] == pytest.approx(plan.time_before)
    assert values[-1] >= plan.time * (1 - 1e-6)
    assert 0.9 * plan.time < max(bounds) <= plan.time


def test_a_bound_that_falls_short_is_never_called_optimal(monkeypatch):
    solve = RouteSearch.solve
    monkeypatch.setattr(RouteSearch, "solve", lambda search: solve(search)._replace(bound=249.99))
    plan = tv.locate(PAIR, WALKWAY)
    assert (plan.status, plan.lower_bound) == ("heuristic", 249.99)
    assert plan.warnings[0].startswith("Rounding stopped the proof")
    assert tv.locate(PAIR, WALKWAY, tolerance=1e-3).status == "optimal"
