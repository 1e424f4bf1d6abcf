"""Buildings."""

import math

import pytest
import shapely
from made_up import TIPS, U_SHAPE

import travelator as tv


def test_a_link_stays_inside_unless_it_may_cross_walls():
    plan = tv.locate(TIPS, tv.Walkway(2), space=tv.FloorPlan(U_SHAPE))
    assert (plan.status, plan.time) == (
        "approximate",
        pytest.approx(6 + 1.5 * math.hypot(1, 7), rel=1e-4),
    )
    assert U_SHAPE.buffer(1e-6).covers(shapely.LineString([plan.links[0].a, plan.links[0].b]))
    assert "grid" in plan.warnings[-1]
    assert plan.to_dict()["space"]["finest_grid"] < plan.to_dict()["space"]["grid"]
    assert tv.locate(
        TIPS, tv.Walkway(1), space=tv.FloorPlan(U_SHAPE, cross_walls=True)
    ).time == pytest.approx(8)
    assert (
        "leaves the floor plan"
        in tv.evaluate(TIPS, tv.Walkway(2).at(*TIPS), space=tv.FloorPlan(U_SHAPE)).warnings[0]
    )


def test_too_many_corners_are_refused(monkeypatch):
    monkeypatch.setattr("travelator.spaces.floor_plan.MOST_CORNERS", 8)
    with pytest.raises(tv.InputError, match="up to 8 corners"):
        tv.diameter(TIPS, space=tv.FloorPlan(U_SHAPE))
