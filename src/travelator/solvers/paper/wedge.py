"""The best link whose direction lies in one narrow wedge, as an LP-type problem.

Within a wedge, a trip can gain by riding one way only. Its time is then the least of a constant
and a convex function of the ends, which is quasiconvex. Each trip is one constraint.
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

import numpy as np

from travelator import lptype
from travelator.model.types import Indices, Mask
from travelator.solvers.convex.best_ends import Limits, best_ends
from travelator.solvers.convex.route_cost import RouteCost, Walk
from travelator.solvers.limits import link_within_limits
from travelator.solvers.problem import Problem
from travelator.travel.demand import PairedDemand
from travelator.travel.times import TravelTimes
from travelator.worst_trip.guaranteed import late_pair
from travelator.worst_trip.matrix import MatrixSearch

_DIMENSION = 5  # four coordinates and the time
_MOST_UNSPLIT = 150  # places on a side

Pair: TypeAlias = tuple[int, int]  # the rows of an origin and a destination


class Wedge(NamedTuple):
    """The links whose direction is within `spread` of `axis`. With no axis, any one-way link."""

    axis: complex | None
    spread: float = 0.0


class Optimum(NamedTuple):
    """The best link for a few trips."""

    times: TravelTimes | None  # with that link; None once the wedge is out of the running
    bound: float
    allowed: float  # a trip that is slower than this violates it


class _Subset(NamedTuple):
    """The trips between some rows. For all pairs, the two are one and the same array."""

    origins: Indices
    destinations: Indices


class _Trip(NamedTuple):
    start: complex
    end: complex
    time_before: float


class WedgeProgram:
    """The least time or, with a `cap` on that, the least length. It gives up at `to_beat`."""

    def __init__(
        self, problem: Problem, wedge: Wedge, to_beat: float, cap: float | None = None
    ) -> None:
        if wedge.axis is not None and not wedge.spread:
            problem = replace(problem, device=problem.device._replace(heading=wedge.axis))
        self._problem = problem
        self._demand = problem.held_demand
        self._to_beat = to_beat
        self._axis = wedge.axis if problem.device.two_way else None
        self._limits = Limits(cap, forward=_inward_normals(self._axis, wedge.spread))

    def solve(self, start: Sequence[Pair]) -> tuple[Optimum, list[Pair]]:
        """The optimum and the trips that define it, given some that are likely to matter."""
        if not isinstance(self._demand, PairedDemand):
            listed = lptype.solve(
                np.arange(self._demand.size),
                lambda rows: self._optimum([(row, row) for row in rows]),
                lambda optimum, rows: self._are_late(optimum, rows, rows),
                dimension=_DIMENSION,
                seed=self._problem.seed,
                start=[row for row, _ in start],
            )
            return listed.solution, [(row, row) for row in listed.constraints]

        whole_demand: _Subset | None = None
        paired = lptype.solve_implicit(
            whole_demand,
            self._optimum,
            lambda optimum, pair: bool(self._are_late(optimum, *pair)),
            self._violator,
            self._split,
            dimension=_DIMENSION,
            start=start,
            seed=self._problem.seed,
        )
        return paired.solution, list(paired.constraints)

    def _optimum(self, pairs: Sequence[Pair]) -> Optimum:
        trips = sorted(map(self._trip_along_axis, pairs), key=lambda trip: -trip.time_before)
        if self._limits.cap is None:
            return self._quickest(trips)
        return self._shortest(trips, self._limits.cap)

    def _trip_along_axis(self, pair: Pair) -> _Trip:
        start = complex(self._demand.origins[pair[0]])
        end = complex(self._demand.destinations[pair[1]])
        if self._axis is not None and ((end - start) / self._axis).real < 0:
            start, end = end, start
        return _Trip(start, end, self._problem.existing.of_trip(start, end))

    def _quickest(self, trips: list[_Trip]) -> Optimum:
        """The trips that ride are the longest few. Bisect on how many."""
        times_before = [trip.time_before for trip in trips] + [0.0]
        bound = times_before[0]
        best_times = self._problem.existing
        fewest = max(1, times_before.count(math.inf))
        most = len(trips)
        while fewest <= most:
            riders = (fewest + most + 1) // 2
            riding, times = self._best_link_for(trips[:riders])
            walking = times_before[riders]
            if max(riding, walking) < bound:
                bound = max(riding, walking)
                best_times = times
            if riding < walking:
                fewest = riders + 1
            else:
                most = riders - 1
        allowed = _slowest(trips, best_times) * (1 + self._problem.slack)
        return Optimum(best_times if bound < self._to_beat else None, bound, allowed)

    def _shortest(self, trips: list[_Trip], cap: float) -> Optimum:
        """The trips that ride are those that miss the cap on foot."""
        riders = [trip for trip in trips if trip.time_before > cap] or trips[:1]
        length, times = self._best_link_for(riders)
        allowed = cap * (1 + self._problem.slack)
        is_running = length < self._to_beat and _slowest(trips, times) <= allowed
        return Optimum(times if is_running else None, length, allowed)

    def _best_link_for(self, riders: list[_Trip]) -> tuple[float, TravelTimes]:
        problem = self._problem
        routes = [
            RouteCost(problem.device.delay, (Walk(0, trip.start), Walk(1, trip.end)), links=(0,))
            for trip in riders
        ]
        ends, bound = best_ends(problem, routes, self._limits)
        link = link_within_limits(problem, ends[0], ends[1])
        return bound or 0.0, problem.existing.with_links([link] if link else [])

    def _are_late(
        self, optimum: Optimum, origins: Indices | int, destinations: Indices | int
    ) -> Mask:
        if optimum.times is None:
            return np.zeros(np.shape(origins), dtype=bool)
        starts = self._demand.origins[origins]
        ends = self._demand.destinations[destinations]
        return np.greater(optimum.times.of_trips(starts, ends), optimum.allowed)

    def _violator(self, optimum: Optimum, subset: _Subset | None) -> Pair | None:
        """The decision procedure: a trip of the subset that is too slow, if there is one."""
        if optimum.times is None:
            return None
        if subset is None:
            violators = (self._violator(optimum, part) for part in self._split(None))
            return next(filter(None, violators), None)

        starts = ends = self._demand.origins[subset.origins]
        if subset.destinations is not subset.origins:
            ends = self._demand.destinations[subset.destinations]
        if _is_small(subset):
            slow = MatrixSearch(starts, ends, optimum.times.metric)(optimum.times, math.inf)
        else:
            late = late_pair(optimum.times, starts, ends, optimum.allowed)
            if late is None:
                return None
            slow = late
        pair = (int(subset.origins[slow.origin]), int(subset.destinations[slow.destination]))
        return pair if self._are_late(optimum, *pair) else None

    def _split(self, subset: _Subset | None) -> list[_Subset]:
        """Smaller subsets that hold the same trips. None stands for the whole demand."""
        if subset is None:
            return self._shuffled_demand()
        if _is_small(subset):
            return []
        if subset.origins is subset.destinations:  # some two of three thirds hold any pair
            first, second, third = np.array_split(subset.origins, 3)
            parts = map(np.concatenate, ((first, second), (second, third), (first, third)))
            return [_Subset(rows, rows) for rows in parts]
        origin_halves, destination_halves = (
            np.array_split(rows, min(len(rows), 2)) for rows in subset
        )
        return [_Subset(a, b) for a in origin_halves for b in destination_halves]

    def _shuffled_demand(self) -> list[_Subset]:
        """The rows are shuffled once, so that every subset is a fair sample."""
        demand = self._demand
        assert isinstance(demand, PairedDemand)
        shuffled = np.random.default_rng(self._problem.seed).permutation
        if demand.levels is not None:
            splits = demand.level_splits(symmetric=self._problem.device.is_elevator)
            return [_Subset(shuffled(a), shuffled(b)) for a, b in splits]
        origins = shuffled(len(demand.origins))
        if demand.all_pairs:
            return [_Subset(origins, origins)]
        return [_Subset(origins, shuffled(len(demand.destinations)))]


def _inward_normals(axis: complex | None, spread: float) -> list[complex]:
    """Of a wedge's two sides. A wedge with no width, or a half turn wide, has one."""
    if axis is None:
        return []
    turn = cmath.rect(1, math.pi / 2 - spread) if spread else 1
    return list(dict.fromkeys([axis * turn, axis / turn]))


def _slowest(trips: list[_Trip], times: TravelTimes) -> float:
    return max(times.of_trip(trip.start, trip.end) for trip in trips)


def _is_small(subset: _Subset) -> bool:
    return max(len(subset.origins), len(subset.destinations)) <= _MOST_UNSPLIT
