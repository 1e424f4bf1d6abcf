"""One plan for each value of a parameter."""

import itertools
import math

import pytest
from made_up import WALKWAY

import travelator as tv

ENDS = [(0, 0), (10, 0)]


@pytest.mark.parametrize(
    ("over", "values", "times"),
    [
        ("max_length", (0, 4, math.inf), [10, 8, 5]),
        ("speed", (2, 5), [5, 2]),
        ("delay", (1, 6), [6, 10]),
        ("count", (1, 2), [5, 5]),
    ],
)
def test_each_value_gets_its_own_best_plan(over, values, times):
    plans = tv.sweep(ENDS, WALKWAY, over=over, values=values)
    assert (plans.over, plans.values) == (over, values)
    assert [plan.time for plan in plans] == pytest.approx(times)


def test_the_closest_plan_stands_in_where_a_target_is_out_of_reach():
    slow, fast = tv.sweep(ENDS, WALKWAY, over="speed", values=[2, 5], target=4)
    assert "best reachable" in slow.warnings[-1]
    assert fast.links[0].length == pytest.approx(7.5)


def test_ctrl_c_keeps_the_plans_so_far():
    steps_of_first = []
    tv.locate(ENDS, WALKWAY, progress=steps_of_first.append)
    steps = itertools.count()

    def interrupt_the_second(state):
        if next(steps) == len(steps_of_first):
            raise KeyboardInterrupt

    plans = tv.sweep(ENDS, WALKWAY, over="speed", values=[2, 5, 9], progress=interrupt_the_second)
    assert [plan.status for plan in plans] == ["optimal", "interrupted"]
