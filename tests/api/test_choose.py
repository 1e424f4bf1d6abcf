"""The best of the user's own proposals."""

import math
import pickle

import pytest
import shapely

import travelator as tv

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
