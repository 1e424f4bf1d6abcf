"""The best of the user's own proposals."""

import math
import pickle

import numpy as np
import pytest
import shapely

import travelator as tv
from travelator.solvers.layout import outcome

BELT = tv.Walkway(2)
STREET = tv.Network(shapely.LineString([(0, 0), (1000, 0)]), unit="m")
HOMES = tv.Places([(0, 0), (1000, 0)], unit="m")
LAYER = "name,speed,cost,x1,y1,x2,y2\nWest,2,{},0,0,400,0\nEast,2,3,500,0,1000,{}\n"


def names(plan):
    return [link.name for link in plan.links]


def test_with_no_costs_the_budget_is_a_length():
    offered = [BELT.at(0, 40, name="A"), BELT.at(50, 75, name="B"), BELT.at(75, 100, name="C")]
    plan = tv.choose([0, 100], offered, budget=60)
    assert (names(plan), plan.cost, plan.time, plan.status) == (["B", "C"], 50, 75, "optimal")
    assert names(tv.choose([0, 100], offered, count=1)) == ["A"]
    assert names(tv.choose([0, 100], offered, gap=5)) == ["A", "B"]


def test_ties_go_to_the_lower_cost_and_then_to_fewer_links():
    halves = [BELT.at(0, 5, name="first", cost=2), BELT.at(5, 10, name="second", cost=2)]
    assert names(tv.choose([0, 10], [*halves, BELT.at(0, 10, cost=4.1)])) == ["first", "second"]
    assert names(tv.choose([0, 10], [*halves, BELT.at(0, 10, name="all", cost=4)])) == ["all"]


def test_free_proposals_fit_a_budget_of_nothing():
    plan = tv.choose([0, 10], [BELT.at(0, 4, cost=0), BELT.at(4, 10, cost=1)], budget=0)
    assert (plan.time, plan.cost, plan.status) == (8, 0, "optimal")


def test_each_link_has_its_reasons_and_keeps_them_when_it_is_pickled():
    trips = tv.Trips([0, 0], [4, 20], weights=[3, 1])
    plan = tv.choose(trips, [BELT.at(0, 4)], objective="mean", existing=BELT.at(10, 20))
    new, old = pickle.loads(pickle.dumps([*plan.links, *plan.existing]))
    assert (new.cost, new.share_riding, new.worth) == (4, 1, 2)
    assert (old.cost, old.share_riding, old.worth) == (None, 0.25, 1.25)


@pytest.mark.parametrize("suffix", [".json", ".gpkg", ".geojson"])
def test_names_and_costs_are_read_saved_and_read_back(write, tmp_path, suffix):
    plan = tv.choose(HOMES, write("offers.csv", LAYER.format(2.5, 0)), budget=6, space=STREET)
    plan.save(tmp_path / f"plan{suffix}")
    again = tv.evaluate(HOMES, tmp_path / f"plan{suffix}", space=STREET)
    assert (names(again), again.cost, again.time) == (["West", "East"], 5.5, plan.time)


@pytest.mark.parametrize(
    ("cost", "y", "options", "fault"),
    [
        (-2, 0, {}, "row 2: the cost is '-2'"),
        ("high", 0, {}, "row 2: the cost is 'high'"),
        ("", 0, {}, "Proposal West has no cost"),
        (2, 900, {}, "Proposal East has an end 900 m from the network"),
        (2, 0, {"budget": "500 m"}, "the budget is money"),
    ],
)
def test_a_bad_proposal_is_named(write, cost, y, options, fault):
    with pytest.raises(tv.InputError, match=fault):
        tv.choose(HOMES, write("offers.csv", LAYER.format(cost, y)), space=STREET, **options)


def test_a_rate_prices_the_proposals_that_have_no_cost(write):
    plan = tv.choose(HOMES, write("offers.csv", LAYER.format("", 0)), cost_per_metre=0.01)
    assert [link.cost for link in plan.links] == [4, 3]


def test_a_column_that_may_hold_the_costs_is_not_passed_over(write):
    file = write("offers.csv", LAYER.format(2, 0).replace("cost", "Cost (EUR)"))
    with pytest.raises(tv.InputError, match="name it cost"):
        tv.choose(HOMES, file, budget=5)


def test_links_are_judged_whatever_their_costs_say(write):
    assert tv.evaluate(HOMES, write("links.csv", LAYER.format("high", 0))).cost == 900


def test_a_target_that_no_choice_meets_asks_for_proposals():
    with pytest.raises(tv.Infeasible, match="add proposals") as caught:
        tv.choose([0, 10], [BELT.at(0, 4)], target=5, budget=math.inf)
    assert (caught.value.plan.time, caught.value.plan.status) == (8, "optimal")


def test_the_command_gives_its_device_to_a_layer_with_none(run, write):
    layer = write("offers.csv", "name,x1,y1,x2,y2\nA,0,0,400,0\n")
    places = write("places.csv", "x,y\n0,0\n1000,0\n")
    flags = ["--unit", "m", "--walk-speed", "1m/s", "--belt", "1m/s", "--json"]
    plan = run("choose", places, "--proposals", layer, *flags).json
    assert (plan["value"], plan["value_unit"], plan["links"][0]["name"]) == (800, "s", "A")


def test_a_stated_cost_counts_even_if_it_equals_the_length():
    plan = tv.choose([0, 100], [BELT.at(0, 100, cost=100)], cost_per_metre=5, budget=200)
    assert (plan.time, plan.cost) == (50, 100)


@pytest.mark.parametrize("suffix", [".json", ".gpkg", ".geojson"])
def test_the_links_of_a_plan_with_no_costs_still_take_a_budget_of_length(tmp_path, suffix):
    plan = tv.evaluate(HOMES, [BELT.at((0, 0), (400, 0)), BELT.at((500, 0), (1000, 0))])
    plan.save(tmp_path / f"plan{suffix}")
    for offered in (plan.links, tmp_path / f"plan{suffix}"):
        assert tv.choose(HOMES, offered, budget="450 m").cost == 400


def many_offers(seed, count=34):
    random = np.random.default_rng(seed)
    starts = random.uniform(0, 900, count)
    return [BELT.at(x, x + random.uniform(20, 100), cost=random.uniform(1, 20)) for x in starts]


@pytest.mark.parametrize("objective", ["worst", "mean"])
def test_a_placeholder_price_does_not_blunt_the_proof(objective):
    offered = many_offers(1)
    options = {"objective": objective, "target": 880}
    plain = tv.choose([0, 1000], offered, **options)
    plan = tv.choose([0, 1000], [*offered, BELT.at(0, 1, cost=1e12)], **options)
    assert (plan.cost, plan.status) == (pytest.approx(plain.cost), "optimal")


def test_once_nobody_is_late_the_cheapest_such_choice_is_found():
    options = {"objective": "late", "deadline": 800, "budget": 200}
    plan = tv.choose([0, 1000], many_offers(2), **options)
    assert plan.value == 0
    assert plan.cost == pytest.approx(tv.choose([0, 1000], many_offers(2), target=800).cost)


def islands(count):
    streets = shapely.MultiLineString([[(6 * k, 0), (6 * k + 1, 0)] for k in range(count)])
    bridges = [tv.Walkway(1).at((6 * k + 1, 0), (6 * k + 6, 0)) for k in range(count - 1)]
    return [(0, 0), (6 * count - 5, 0)], bridges, tv.Network(streets)


@pytest.mark.parametrize(
    "options", [{}, {"objective": "mean"}, {"objective": "late", "deadline": 1e9}]
)
def test_a_long_chain_of_bridges_is_built_whole_or_found_wanting(monkeypatch, options):
    monkeypatch.setattr(outcome, "ROUNDS", outcome.ROUNDS[:1])
    places, bridges, streets = islands(33)
    assert len(tv.choose(places, bridges, space=streets, **options).links) == 32
    with pytest.raises(tv.InputError, match="every trip possible"):
        tv.choose(places, bridges[1:], space=streets, time_limit=0, **options)


def test_a_belt_column_comes_before_the_commands_speed(run, write):
    layer = write("offers.csv", "belt,cost,x1,y1,x2,y2\n3 m/s,7,0,0,8,0\n")
    flags = ["--proposals", layer, "--speed", "2", "--cost-per-link", "1", "--json"]
    flags += ["--unit", "m", "--walk-speed", "1m/s"]
    result = run("choose", write("places.csv", "x,y\n0,0\n8,0\n"), *flags)
    assert (result.json["time"], result.json["cost"]) == (2, 7)
    assert "the rates were not used" in result.err
