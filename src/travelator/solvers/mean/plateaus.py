"""Closing the flat valleys of the mean, which no amount of splitting would finish.

Few trips, a line or the Manhattan norm can leave a whole valley of equally good links. But where
every trip's route is known the mean is convex, and one cone program bounds it for all the squares
with those routes at once.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from itertools import product
from typing import TYPE_CHECKING

import numpy as np

from travelator.model.arrays import total_weights
from travelator.model.runs import runs_of
from travelator.model.types import Floats, Indices, Mask, Points
from travelator.solvers.convex.best_ends import Limits, best_ends
from travelator.solvers.convex.route_cost import RouteCost, Walk
from travelator.solvers.one_link import Boarding, OneLinkTimes
from travelator.solvers.problem import Problem

if TYPE_CHECKING:
    from travelator.solvers.site import Regions

MOST_TRIPS = 20_000

# The programs are paid for with credit, in units of one small program, so that they can never
# take much longer than the splitting does.
_CREDIT_FOR_A_PAIR = 0.5
_MOST_CREDIT = 3000
_PRICE_OF_A_LOOKUP = 0.02
_PLACES_IN_A_SMALL_PROGRAM = 10

_TIMES_AT_ONCE = 1 << 22
_CAP_MARGIN = 1e-9  # a share of the cap, for a link that rounding left a hair over it


class Plateaus:
    """Each trip has some options. Option 0 is to go as before, and the others ride the link.

    `offer` tries a link as the plan, and gives the bound that would now close a pair of squares.
    """

    def __init__(
        self,
        problem: Problem,
        trips: OneLinkTimes,
        cap: float | None,
        offer: Callable[[complex, complex], float],
    ) -> None:
        self._problem = problem
        self._weights = trips.weights
        self._cap = cap
        self._offer = offer
        self._to_beat = math.inf
        self._options = list(trips.options())
        self._rides = np.array([len(option.boardings) for option in self._options])
        self._costs = np.array([option.costs for option in self._options])  # (option, trip)
        self._costs += self._rides[:, None] * problem.device.delay
        self._price = 1 + len(trips.places) / _PLACES_IN_A_SMALL_PROGRAM
        self._credit = 0.0
        self._by_possible_options: dict[bytes, float] = {}
        self._by_choice: dict[bytes, float] = {}

    def bounds(self, a: Points, b: Points, radii: Floats) -> Floats:
        """A bound for each pair of squares, or 0 where too many trips are undecided."""
        runs = runs_of(len(a), max(_TIMES_AT_ONCE // self._costs.size, 1))
        possible = np.concatenate([self._possible_options(a[k], b[k], radii[k]) for k in runs])
        log_choices = np.log(possible.sum(axis=1)).sum(axis=1)
        self._credit = min(self._credit + _CREDIT_FOR_A_PAIR * len(a), _MOST_CREDIT)
        known = self._by_possible_options
        bounds = np.zeros(len(a))
        for pair, options in enumerate(possible):
            key = options.tobytes()
            programs_affordable = max(self._credit / self._price, 0.5)
            if key not in known and log_choices[pair] <= math.log(programs_affordable):
                known[key] = min(map(self._bound_for, _choices(options)))
            bounds[pair] = known.get(key, 0.0)
        return bounds

    def _possible_options(self, a: Points, b: Points, radii: Floats) -> Mask:
        """By (pair of squares, option, trip): whether it may be quickest somewhere in them."""
        walks = self._problem.metric.walks
        pace = self._problem.device.pace
        riding = pace * walks(a, b)[:, None]
        times = np.tile(self._costs, (len(a), 1, 1))
        for number, option in enumerate(self._options):
            for at_a, at_b in option.boardings:
                times[:, number] += walks(at_a, a[:, None]) + walks(at_b, b[:, None]) + riding
        # With each end within its radius, the difference of two options moves by at most this.
        play = 4 * self._rides.max() * max(pace, 1) * radii[:, None, None]
        possible: Mask = times <= times.min(axis=1, keepdims=True) + play
        return possible

    def _bound_for(self, choice: Indices) -> float:
        """The best that any link can do, if each trip takes its chosen option."""
        self._credit -= _PRICE_OF_A_LOOKUP
        key = choice.tobytes()
        if key not in self._by_choice:
            self._by_choice[key] = self._solve(choice)
        return self._by_choice[key]

    def _solve(self, choice: Indices) -> float:
        fixed = float((self._weights * self._costs[choice, np.arange(len(choice))]).sum())
        if not choice.any():
            if self._cap is None:
                return fixed
            return 0.0 if fixed <= self._cap else math.inf

        boarding, weights = self._boardings_of(choice)
        walks = []
        for end, points in enumerate(boarding):
            distinct, shares = total_weights(points, weights)
            for point, share in zip(distinct.tolist(), shares.tolist(), strict=True):
                walks.append(Walk(end, complex(point), share=share))
        mean = RouteCost(fixed, tuple(walks), links=(0,), riding_share=float(weights.sum()))
        site = self._problem.site
        return self._solve_within(mean, () if site is None else (site.whole, site.whole))

    def _boardings_of(self, choice: Indices) -> tuple[Boarding, Floats]:
        """Every ride that the trips take under their chosen options, and its trip's weight."""
        at_a, at_b, weights = [], [], []
        for number in np.unique(choice).tolist():
            trips = choice == number
            for boarding in self._options[number].boardings:
                at_a.append(boarding.at_a[trips])
                at_b.append(boarding.at_b[trips])
                weights.append(self._weights[trips])
        return Boarding(np.concatenate(at_a), np.concatenate(at_b)), np.concatenate(weights)

    def _solve_within(self, mean: RouteCost, regions: Regions) -> float:
        problem = self._problem
        problem.monitor.stop_if_due()
        self._credit -= self._price
        limits = Limits(self._cap, [region.sides for region in regions])
        ends, bound = best_ends(problem, [mean], limits)
        if bound is None:
            return 0.0
        if bound >= self._to_beat:
            return bound
        halves = [] if problem.site is None else problem.site.branches(ends, regions)
        if halves:
            return max(bound, min(self._solve_within(mean, half) for _, half in halves))

        self._to_beat = self._offer(ends[0], ends[1])
        if self._cap is not None and bound < self._to_beat:  # the link was refused
            ends, _ = best_ends(problem, [mean], limits._replace(cap=self._cap * (1 - _CAP_MARGIN)))
            self._to_beat = self._offer(ends[0], ends[1])
        return bound


def _choices(possible: Mask) -> Iterator[Indices]:
    """Every way to pick a possible option for each trip. The array is reused."""
    choice = possible.argmax(axis=0)
    undecided = np.flatnonzero(possible.sum(axis=0) > 1)
    for options in product(*(np.flatnonzero(possible[:, trip]) for trip in undecided)):
        choice[undecided] = options
        yield choice
