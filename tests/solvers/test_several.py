"""Links that are placed one by one."""

import math

import pytest
from made_up import cloud

import travelator as tv


def test_several_links_have_a_useful_answer_under_any_time_limit():
    points = cloud("uniform", 60)
    plan = tv.locate(points, tv.Walkway(3), count=4, time_limit=0)
    assert plan.status == "time_limit"
    assert plan.time <= tv.locate(points, tv.Walkway(3)).time


def test_the_time_limit_holds_while_the_first_of_several_links_is_placed(monkeypatch):
    monkeypatch.setattr("travelator.solvers.several._GRACE", 0)
    states = []
    tv.locate(
        cloud("circle", 500), tv.Walkway(math.inf), count=2, time_limit=0, progress=states.append
    )
    assert len(states) == 1


def test_each_link_is_best_given_the_others():
    places = cloud("uniform", 9)
    plan = tv.locate(places, tv.Walkway(4), count=2, objective="mean")
    for kept in plan.links:
        moved = tv.locate(places, tv.Walkway(4), objective="mean", existing=kept)
        assert moved.time == pytest.approx(plan.time, rel=1e-3)


def test_once_a_target_is_met_no_link_is_longer_than_it_need_be():
    places = cloud("uniform", 9)
    target = 0.97 * tv.locate(places, tv.Walkway(4), objective="mean").time
    plan = tv.locate(places, tv.Walkway(4), count=2, objective="mean", target=target)
    assert len(plan.links) == 2
    assert plan.time == pytest.approx(target, rel=1e-4)


def test_under_a_time_limit_more_links_are_no_worse_and_none_is_idle():
    places = cloud("clusters", 40, 2)
    plans = [tv.locate(places, tv.Walkway(2), count=count, time_limit=0) for count in (3, 4, 5)]
    assert plans[0].time >= plans[1].time * (1 - 1e-6) >= plans[2].time * (1 - 2e-6)
    assert all(link.worth > 1e-7 * plan.time for plan in plans for link in plan.links)
