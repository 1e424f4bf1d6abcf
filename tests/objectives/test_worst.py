"""What is particular to the worst trip."""

import pytest

import travelator as tv


def test_a_one_way_link_cannot_help_all_pairs_but_two_can():
    plan = tv.locate([(0, 0), (4, 0)], tv.Walkway(2, one_way=True))
    assert (plan.links, plan.time) == ((), 4)
    assert "one-way" in plan.warnings[0]
    assert tv.locate([(0, 0), (4, 0)], tv.Walkway(2, one_way=True), count=2).time == pytest.approx(
        2
    )


def test_weights_count_only_when_they_are_zero():
    points = [(0, 0), (4, 0), (100, 0)]
    plan = tv.locate(tv.Places(points, weights=[1, 9, 0]), tv.Walkway(2))
    assert (plan.time, plan.places) == (pytest.approx(2), 3)
    assert tv.diameter(tv.Trips(points, [(0, 0)] * 3, [1, 1, 0])).origin == 1
