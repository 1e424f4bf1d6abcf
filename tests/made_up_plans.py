"""Plans of every kind, on made-up places, for the tests of reports."""

import math

import numpy as np
import shapely
from made_up import TIPS, U_SHAPE, cloud

import travelator as tv

HOSTILE = ["</script><script>alert(1)</script>", "$\\bad{$", "[bold]x\x1b[31m", "=SUM(A1)", "東京"]


STAR = [(0, 0), (100, 2), (98, 30), (3, 28), (50, 60)]


POINTS = cloud("uniform", 20)


PLANS = {
    "degrees": lambda: tv.locate(
        tv.Places(POINTS / 500 + (8, 47), crs=4326), tv.Walkway(math.inf, delay="10s")
    ),
    "feet": lambda: tv.locate(
        tv.Places(POINTS * 900 + (1.17e6, 1.9e6), crs=3435), tv.Walkway(3), walk_speed=1.1
    ),
    "hostile": lambda: tv.locate(tv.Places(STAR, ids=HOSTILE, unit="m"), tv.Walkway(5)),
    "line": lambda: tv.locate(POINTS[:, 0], tv.Walkway(2)),
    "one place": lambda: tv.locate([(1, 1)], tv.Walkway(2)),
    "floors": lambda: tv.locate(tv.Floors(POINTS, np.arange(20) % 3), tv.Elevator(), count=2),
    "escalator": lambda: tv.locate(
        tv.Between(POINTS[:9], POINTS[9:] + 3), tv.Escalator(2), space=tv.Plane(1)
    ),
    "trips": lambda: tv.locate(
        tv.Trips(POINTS[:10], POINTS[10:]),
        tv.Walkway(3),
        objective="mean",
        existing=tv.Walkway(2).at((0, 0), (2, 1)),
        within=shapely.box(1, 0, 9, 9),
    ),
    "building": lambda: tv.locate(
        TIPS, tv.Walkway(2), space=tv.FloorPlan(U_SHAPE, candidates=[(2, 2), (8, 2)])
    ),
    "proposals": lambda: tv.choose(
        tv.Places([0, 30, 50], unit="m"),
        [
            tv.Walkway(2 + row).at(10 * row, 10 * row + 9, name=name, cost=1 + row)
            for row, name in enumerate(HOSTILE)
        ],
        objective="late",
        deadline=15,
    ),
    "exits": lambda: tv.locate(
        tv.Between(POINTS[:9], POINTS[9:11], nearest=True),
        tv.Walkway(2),
        count=2,
        objective="walk",
        space=tv.Plane(candidates=POINTS),
    ),
    "streets": lambda: tv.locate(None, tv.Walkway(2), space=tv.Network(U_SHAPE.exterior)),
}
