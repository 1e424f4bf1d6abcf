"""Progress."""

import pytest
from made_up import cloud

import travelator as tv


def test_progress_is_in_the_plans_own_unit():
    states = []
    plan = tv.locate(cloud("uniform", 30), tv.Walkway(3), walk_speed=4, progress=states.append)
    times = [state for state in states if state.measure == "time"]
    assert all(state.lower_bound <= plan.time * (1 + 1e-9) for state in times)
    assert times[-1].lower_bound == pytest.approx(plan.time, rel=0.2)
    assert times[-1].value == pytest.approx(plan.time, rel=0.2)
