"""Grounds whose candidate ends are given: a network's nodes, or the user's own."""

from collections.abc import Callable
from functools import partial

import numpy as np

from travelator.model.types import Indices, Points
from travelator.solvers.layout.ground import Coverage, Ground
from travelator.solvers.problem import Problem

_MOST_ENDS = 3000


def given_ground(problem: Problem, ends: Points, name: str = "candidates") -> Ground:
    """Between those of some points of the metric that are on the site. Reports use their `name`."""
    if problem.site is not None:
        ends = ends[problem.site.covers(problem.metric.in_plane(ends))]
    return thinned(partial(Ground, problem), ends, name)


def thinned(
    make: Callable[[Points, Coverage], Ground], ends: Points, name: str = "candidates"
) -> Ground:
    """On all the ends or, if they give too many links, on an even spread of them."""
    ground = make(ends, Coverage(f"plan between the {name}", True, {"candidates": len(ends)}))
    if len(ends) <= _MOST_ENDS and ground.excess() <= 1:
        return ground
    spread = ends[_farthest_first(ground.positions, min(len(ends), _MOST_ENDS))]
    while True:
        plans = f"plan between {len(spread):,} of the {len(ends):,} {name}, evenly spread,"
        ground = make(spread, Coverage(plans, False, {"candidates": len(spread)}))
        excess = ground.excess()
        if excess <= 1:
            return ground
        spread = spread[: int(len(spread) * min(0.95, excess**-0.5))]


def _farthest_first(positions: Points, count: int) -> Indices:
    rows = np.zeros(count, dtype=np.intp)
    distances = np.full(len(positions), np.inf)
    for rank in range(1, count):
        np.minimum(distances, np.abs(positions - positions[rows[rank - 1]]), out=distances)
        distances[rows[rank - 1]] = -1
        rows[rank] = distances.argmax()
    return rows
