"""A plan as a value."""

import dataclasses
import pickle

import pytest
from made_up import CHICAGO, PAIR, WALKWAY

import travelator as tv


def test_a_plan_is_immutable_readable_and_can_be_pickled():
    plan = tv.locate(tv.Places(CHICAGO, crs=4326), WALKWAY)
    with pytest.raises(dataclasses.FrozenInstanceError):
        plan.time = 0
    assert repr(plan).startswith("<Plan, optimal: One walkway of ")
    assert pickle.loads(pickle.dumps(plan)).to_dict() == plan.to_dict()


def test_plans_are_equal_only_if_they_answer_the_same_question():
    plan = tv.locate(PAIR, WALKWAY)
    assert len({plan, tv.locate(PAIR, WALKWAY)}) == 1
    assert tv.locate([1], WALKWAY) != tv.locate([1], tv.Walkway(3))
