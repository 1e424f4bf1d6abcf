"""The grid of candidates inside a building."""

import itertools

import pytest
import shapely
from made_up import TIPS, U_SHAPE, cloud

import travelator as tv
from travelator.travel.visibility import VisibilityGraph


@pytest.mark.parametrize(
    "options", [{}, {"objective": "mean"}, {"target": 3.3}, {"within": shapely.box(1, 1, 4, 2)}]
)
def test_an_open_hall_comes_close_to_the_plane(options):
    points, device = cloud("uniform", 8, 3), tv.Walkway(3, delay=0.1, max_length=3)
    exact, plan = (
        tv.locate(points, device, space=space, **options)
        for space in (None, tv.FloorPlan(shapely.box(0, 0, 5, 3)))
    )
    assert plan.time == pytest.approx(exact.time, rel=2e-3)
    assert plan.links[0].length == pytest.approx(exact.links[0].length, rel=0.1)


def test_a_link_shorter_than_the_grid_is_found():
    plan = tv.locate(TIPS, tv.Walkway(2, max_length=0.01), space=tv.FloorPlan(U_SHAPE))
    assert plan.time_before - plan.time == pytest.approx(0.005, rel=1e-3)


def test_ctrl_c_while_the_grid_is_refined_keeps_the_coarse_plan(monkeypatch):
    see_each_other = VisibilityGraph.see_each_other
    calls = itertools.count()

    def interrupt_the_second_call(*arguments):
        if next(calls):
            raise KeyboardInterrupt
        return see_each_other(*arguments)

    monkeypatch.setattr(VisibilityGraph, "see_each_other", interrupt_the_second_call)
    plan = tv.locate(TIPS, tv.Walkway(2), space=tv.FloorPlan(U_SHAPE))
    assert (plan.status, len(plan.links)) == ("interrupted", 1)
    assert "refined" not in plan.warnings[-1]
