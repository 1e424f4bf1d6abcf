"""Closing the flat valleys of the mean, which no amount of splitting would finish.

Few trips, a line or the Manhattan norm can leave a whole valley of equally good links. But where every trip's
route is known, the mean is convex, and one cone program bounds it for all the squares with those routes at once.
"""

import math
from collections.abc import Callable, Iterator
from itertools import product
from typing import Any

import numpy as np

from ..model.types import Floats, Indices, Mask, Points
from .cone import Path, place
from .problem import Problem
from .shortcuts import Shortcuts

MOST_TRIPS = 20_000
_EARNED, _SAVED = 0.5, 3000  # small cone programs that each pair of squares pays for, and the most saved up


class Plateaus:
    """Each trip has some options: to do as today, or to walk from `at_a` to end a and from `at_b` to end b."""

    def __init__(
        self, problem: Problem, trips: Shortcuts, cap: float | None, offer: Callable[[complex, complex], float]
    ) -> None:
        """`offer` tries a link as the plan, and gives the bound that now closes a square."""
        self._problem, self._weights, self._cap, self._offer = problem, trips.weights, cap, offer
        self._ceiling = math.inf
        options = [(trips.today, trips.starts, trips.ends), *trips.options()]
        self._costs, self._at_a, self._at_b = (np.array(column) for column in zip(*options, strict=True))
        self._costs[1:] += problem.spec.delay
        self._price = 1 + len(trips.points) / 10
        self._credit = 0.0
        self._known: dict[bytes, float] = {}

    def bounds(self, a: Points, b: Points, radius: Floats) -> Floats:
        """A bound for each pair of squares, or 0 where too many trips are undecided."""
        walk, pace = self._problem.fixed.ground.walk, self._problem.spec.pace
        a, b = a[:, None, None], b[:, None, None]
        times = self._costs + walk(self._at_a, a) + walk(self._at_b, b) + pace * walk(a, b)
        times[:, 0] = self._costs[0]
        # With each end within `radius` of its centre, the difference of two options moves by at most this.
        possible = times <= times.min(axis=1, keepdims=True) + 4 * max(pace, 1) * radius[:, None, None]
        self._credit = min(self._credit + _EARNED * len(times), _SAVED)
        bounds, choices = np.zeros(len(times)), np.log(possible.sum(axis=1)).sum(axis=1)
        for box, mask in enumerate(possible):
            key = mask.tobytes()
            if key not in self._known and choices[box] <= math.log(max(self._credit / self._price, 0.5)):
                self._known[key] = min(map(self._solve, _assignments(mask)))
            bounds[box] = self._known.get(key, 0.0)
        return bounds

    def _solve(self, routes: Indices) -> float:
        self._credit -= 0.02
        if (key := routes.tobytes()) not in self._known:
            self._known[key] = self._least(routes)
        return self._known[key]

    def _least(self, routes: Indices) -> float:
        trips = np.arange(len(routes))
        cost, riders = float((self._weights * self._costs[routes, trips]).sum()), np.flatnonzero(routes)
        if not len(riders):
            return cost if self._cap is None else 0.0 if cost <= self._cap else math.inf
        walks: list[tuple[int, complex]] = []
        shares: list[float] = []
        for end, anchors in enumerate((self._at_a, self._at_b)):
            points, which = np.unique(anchors[routes[riders], riders], return_inverse=True)
            walks += [(end, complex(point)) for point in points]
            shares += np.bincount(which, self._weights[riders]).tolist()
        mean = Path(cost, tuple(walks), (0,), tuple(shares), float(self._weights[riders].sum()))
        return self._within(mean, () if self._problem.site is None else (self._problem.site.whole,) * 2)

    def _within(self, mean: Path, regions: tuple[Any, ...]) -> float:
        problem, cap, sides = self._problem, self._cap, [region.sides for region in regions]
        problem.watch.check()
        self._credit -= self._price
        ends, bound = place(problem, [mean], cap, sides)
        if bound is None or bound >= self._ceiling:
            return bound or 0.0
        if problem.site is not None and (halves := problem.site.branches(ends, regions)):
            return max(bound, min(self._within(mean, half) for _, half in halves))
        self._ceiling = self._offer(ends[0], ends[1])
        if cap is not None and bound < self._ceiling:  # rounding left that link a hair over the cap
            self._ceiling = self._offer(*place(problem, [mean], cap * (1 - 1e-9), sides).ends.values())
        return bound


def _assignments(possible: Mask) -> Iterator[Indices]:
    routes, undecided = possible.argmax(axis=0), np.flatnonzero(possible.sum(axis=0) > 1)
    for choice in product(*(np.flatnonzero(possible[:, trip]) for trip in undecided)):
        routes[undecided] = choice
        yield routes
