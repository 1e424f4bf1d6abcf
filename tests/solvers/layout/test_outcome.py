"""What a layout promises: it can be built, it repeats, and it may be stopped."""

import math

import brute
import numpy as np
import pytest
import shapely
from made_up import U_SHAPE, cloud

import travelator as tv
from travelator.solvers.layout import grids

CORRIDOR = [0, 1000]
DOORS = [(1, 9), (9, 9), (5, 1)]


@pytest.fixture(autouse=True)
def coarse_grids(monkeypatch):
    monkeypatch.setattr(grids, "_FEWEST_POINTS", 150)
    monkeypatch.setattr(grids, "_POINTS_FOR_A_PLACE", 10)


def lines_of(links):
    return shapely.linestrings([brute.plane([link.a, link.b]) for link in links])


@pytest.mark.parametrize(
    ("longest", "options", "time", "cost", "count"),
    [
        (100, {"budget": 300}, 850, 300, 3),
        (100, {"budget": 333}, 833.5, 333, 4),
        (100, {"budget": 1000, "gap": 10}, 545, 910, 10),
        (200, {"budget": 700, "cost_per_link": 100, "cost_per_metre": 1}, 800, 600, 2),
        (100, {"budget": math.inf, "target": 777}, 777, 446, 5),
    ],
)
def test_a_corridor_is_solved_and_proven_for_all_positions(longest, options, time, cost, count):
    plan = tv.locate(CORRIDOR, tv.Walkway(2, max_length=longest), **options)
    assert (plan.time, plan.cost) == pytest.approx((time, cost), rel=1e-6)
    assert (len(plan.links), plan.status) == (count, "optimal")
    assert plan.to_dict()["bound_covers"] == "plan"


def test_a_hundred_links_are_placed_and_reported():
    plan = tv.locate(CORRIDOR, tv.Walkway(2, max_length=5), budget=520, gap=1, time_limit=math.inf)
    assert len(plan.links) >= 104
    assert plan.time == pytest.approx(740, rel=1e-4)
    assert [link.share_riding for link in plan.links] == [1] * len(plan.links)
    assert len(str(plan).splitlines()) < len(plan.links) + 15


@pytest.mark.parametrize("objective", ["worst", "mean", "walk"])
def test_a_layout_keeps_every_limit_inside_a_building(objective):
    old = tv.Walkway(2).at((4, 1), (6, 1))
    plan = tv.locate(
        DOORS,
        tv.Walkway(2, min_length=1.5, max_length=3),
        budget=14,
        clearance=0.4,
        gap=0.5,
        objective=objective,
        existing=old,
        space=tv.FloorPlan(U_SHAPE),
    )
    lines = lines_of(plan.links)
    gaps = shapely.distance(lines[:, None], lines_of([*plan.links, old]))
    np.fill_diagonal(gaps, math.inf)
    assert len(lines) >= 4
    assert shapely.covers(U_SHAPE, lines).all()
    assert shapely.distance(U_SHAPE.boundary, lines).min() >= 0.4 - 1e-8
    assert gaps.min() >= 0.5 - 1e-8
    assert 1.5 - 1e-8 <= shapely.length(lines).min() <= shapely.length(lines).max() <= 3 + 1e-8
    assert shapely.length(lines).sum() <= 14 + 1e-7
    again = tv.evaluate(DOORS, plan, space=tv.FloorPlan(U_SHAPE))
    assert (again.value, again.cost) == pytest.approx((plan.value, plan.cost), rel=1e-9)


def test_a_layout_keeps_its_angle_and_its_site():
    site = shapely.box(1, 0, 4, 2)
    device = tv.Walkway(3, angle=30, max_length=1)
    plan = tv.locate(cloud("uniform", 8), device, budget=3, within=site, objective="mean")
    steps = np.array([complex(*link.b) - complex(*link.a) for link in plan.links])
    assert len(steps) >= 3
    assert np.sin(np.angle(steps) - math.radians(30)) == pytest.approx(0, abs=1e-8)
    assert shapely.covers(site.buffer(1e-6), lines_of(plan.links)).all()


def test_off_the_grid_a_layout_is_as_good_as_the_exact_search():
    places = cloud("uniform", 10, 3)
    exact = tv.locate(places, tv.Walkway(3), count=2)
    layout = tv.locate(places, tv.Walkway(3, min_length=0.01), count=2)
    assert exact.lower_bound <= layout.time <= exact.time * 1.001


def test_links_far_shorter_than_the_grid_are_found():
    plan = tv.locate([(0, 0), (3000, 4000)], tv.Walkway(2, max_length=2), budget=10)
    assert (plan.time, plan.status) == (pytest.approx(4995), "optimal")


def test_a_seed_gives_one_plan_on_any_number_of_threads(monkeypatch):
    plans = []
    for threads in "12":
        monkeypatch.setenv("NUMBA_NUM_THREADS", threads)
        device = tv.Walkway(2, max_length=1)
        plans.append(tv.locate(cloud("uniform", 25), device, budget=3, objective="mean", seed=4))
    assert plans[0].to_dict() == plans[1].to_dict()


def test_progress_shows_the_plan_and_the_bound_closing():
    states = []
    device = tv.Walkway(2, max_length=1)
    plan = tv.locate(cloud("uniform", 12), device, budget=4, progress=states.append)
    values, bounds, *_ = zip(*states, strict=True)
    assert values[-1] < values[0]
    assert bounds[0] < bounds[-1] <= values[-1]
    assert plan.time == pytest.approx(values[-1], rel=1e-6)


@pytest.mark.parametrize("status", ["time_limit", "interrupted"])
def test_a_search_that_is_stopped_gives_a_plan_and_a_bound(status):
    def interrupt(state):
        raise KeyboardInterrupt

    stop = {"time_limit": 0} if status == "time_limit" else {"progress": interrupt}
    places = cloud("uniform", 12)
    plan = tv.locate(places, tv.Walkway(2, max_length=1), budget=3, **stop)
    assert plan.status == status
    assert 0 < plan.lower_bound < plan.time < plan.time_before
    assert plan.time == pytest.approx(brute.diameter(places, plan.links))


def test_several_links_join_a_network_of_three_parts():
    streets = tv.Network(shapely.MultiLineString([[(x, 0), (x, 10)] for x in (0, 3, 7)]))
    places = tv.Places([(0, 0), (3, 0), (7, 0)], weights=[1, 1, 1e-6])
    plan = tv.locate(places, tv.Walkway(1), budget=7, objective="mean", space=streets)
    assert (plan.time_before, plan.cost, plan.status) == (None, 7, "optimal")
    assert [link.worth for link in plan.links] == [math.inf] * 2
    with pytest.raises(tv.InputError, match="every trip possible"):
        tv.locate(places, tv.Walkway(1), budget=6, objective="mean", space=streets)


@pytest.mark.parametrize(
    ("device", "options", "binds"),
    [
        (tv.Walkway(2), {"budget": 100}, "the budget of 100"),
        (tv.Walkway(2, max_length=50), {"count": 6}, "the count of 6 and the maximum length of 50"),
        (tv.Walkway(1.1), {"budget": math.inf}, "allow more speed"),
    ],
)
def test_a_target_out_of_reach_says_which_limit_binds(device, options, binds):
    with pytest.raises(tv.Infeasible, match=binds):
        tv.locate(CORRIDOR, device, target=600, **options)


def test_a_budget_that_buys_nothing_says_so():
    plan = tv.locate(CORRIDOR, tv.Walkway(2, min_length=20), budget=10)
    assert (plan.links, plan.time) == ((), 1000)
    assert plan.warnings == ("The budget of 10 buys no link: the cheapest costs 20.",)


def test_a_clearance_that_leaves_no_room_says_so():
    with pytest.raises(tv.InputError, match="Lower --clearance"):
        tv.locate(DOORS, tv.Walkway(2), budget=9, clearance=3, space=tv.FloorPlan(U_SHAPE))


@pytest.mark.parametrize("places", [[3, 3], [(1, 1), (1, 1)]])
def test_places_that_coincide_need_no_link(places):
    plan = tv.locate(places, tv.Walkway(2), budget=5)
    assert (plan.links, plan.time, plan.status) == ((), 0, "optimal")


def test_ctrl_c_at_the_very_end_keeps_the_plan(monkeypatch):
    def interrupt(self):
        raise KeyboardInterrupt

    monkeypatch.setattr("travelator.solvers.layout.best.Best.drop_idle_links", interrupt)
    plan = tv.locate(CORRIDOR, tv.Walkway(2, max_length=100), budget=300)
    assert (plan.time, plan.status) == (pytest.approx(850), "interrupted")


HALL_WITH_PIER = shapely.box(0, -50, 100, 50) | shapely.box(100, 0, 900, 6)


@pytest.mark.parametrize(
    "where",
    [
        {"space": tv.FloorPlan(HALL_WITH_PIER), "clearance": 2},
        {"space": tv.FloorPlan(HALL_WITH_PIER), "clearance": 2.95},
        {"within": shapely.box(0, -50, 100, 50) | shapely.box(100, 2.9, 900, 3.1)},
    ],
)
def test_a_pier_that_is_narrower_than_the_grid_gets_its_belts(where):
    plan = tv.locate([(0, 3), (900, 3)], tv.Walkway(2, max_length=100), budget=500, **where)
    assert plan.time == pytest.approx(650, rel=1e-3)


def test_the_shortest_tunnel_between_two_buildings_is_a_candidate():
    two = shapely.box(0, 0, 200, 100) | shapely.Polygon([(170, 120), (300, 300), (0, 300)])
    space = tv.FloorPlan(two, cross_walls=True)
    plan = tv.locate([(10, 10), (150, 290)], tv.Walkway(2), budget=20.1, space=space)
    assert (plan.time_before, len(plan.links)) == (None, 1)


def test_a_target_that_time_ran_out_on_is_not_called_met():
    places = cloud("uniform", 12)
    plan = tv.locate(places, tv.Walkway(9, min_length=0.1), count=2, target=1.5, time_limit=0)
    assert plan.time > 1.5
    assert str(plan).endswith("the target of 1.5 is not met yet.")
