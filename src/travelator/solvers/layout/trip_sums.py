"""Trips' times as sums of a cone program's norms.

Each trip keeps its route, and each walk the corner where it first turns. A trip's time is then a
constant, plus the lengths of its rides by their pace, plus the straight walks at their ends.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from travelator.model.types import Floats, Point, Points
from travelator.solvers.layout.moving_ends import MovingEnds, Sum
from travelator.travel.times import TravelTimes
from travelator.travel.trips import NO_RIDE, TripList, TripRoutes


class Timed(NamedTuple):
    """A layout with its trips' routes. The new links are the last ones of `times`."""

    positions: Points  # [link, end]
    times: TravelTimes
    trips: TripList
    routes: TripRoutes


class TripSums:
    """Adds to the program only the norms that are asked for."""

    def __init__(self, now: Timed, moving: MovingEnds) -> None:
        self._now = now
        self._moving = moving
        self._first_new = len(now.times.links) - len(now.positions)
        chains = now.times.chains
        points = [now.trips.starts, now.routes.ends, chains.boards, chains.alights]
        self._points = np.unique(np.concatenate(points))
        self._turns_from = cache(self._find_turns)

    def of_trip(self, trip: int) -> Sum:
        """The part of one trip's time that can change."""
        weights = np.zeros(self._now.trips.size)
        weights[trip] = 1
        return self.weighted(weights)

    def weighted(self, weights: Floats) -> Sum:
        """The same for a weighted sum of all the trips."""
        routes = self._now.routes
        rows = np.flatnonzero((weights > 0) & (routes.first != NO_RIDE))
        firsts = routes.first[rows]
        lasts = routes.last[rows]
        total: Sum = defaultdict(float)
        for (start, first), weight in _totals(self._now.trips.starts[rows], firsts, weights[rows]):
            self._add_walk(total, weight, self._ends_of(int(first.real))[0], start)
        for (end, last), weight in _totals(routes.ends[rows], lasts, weights[rows]):
            self._add_walk(total, weight, self._ends_of(int(last.real))[1], end)
        for (first, last), weight in _totals(firsts, lasts, weights[rows]):
            self._add_chain(total, weight, int(first.real), int(last.real))
        return total

    def _add_chain(self, total: Sum, weight: float, first: int, last: int) -> None:
        chains = self._now.times.chains
        numbers = chains.numbers_between(first, last)
        for number in numbers:
            link = chains.rides[number].link - self._first_new
            if link >= 0:
                total[self._moving.lengths[link]] += weight * self._now.times.links[-1].device.pace
        for earlier, later in pairwise(numbers):
            off = self._ends_of(earlier)[1]
            on = self._ends_of(later)[0]
            board = chains.rides[later].board
            if (
                off is not None
                and on is not None
                and self._turn(off, board) == self._moving.ends[on]
            ):
                total[self._moving.distance(off, self._moving.ends[on], other=on)] += weight
            else:
                self._add_walk(total, weight, off, board)
                self._add_walk(total, weight, on, chains.rides[earlier].alight)

    def _add_walk(self, total: Sum, weight: float, end: int | None, point: Point) -> None:
        if end is not None:
            total[self._moving.distance(end, self._turn(end, point))] += weight

    def _ends_of(self, number: int) -> tuple[int | None, int | None]:
        """Where a ride is boarded and left. None on an existing link."""
        ride = self._now.times.chains.rides[number]
        link = ride.link - self._first_new
        if link < 0:
            return None, None
        if ride.is_reversed:
            return 2 * link + 1, 2 * link
        return 2 * link, 2 * link + 1

    def _turn(self, end: int, toward: Point) -> complex:
        return self._turns_from(end)[toward]

    def _find_turns(self, end: int) -> dict[Point, complex]:
        times = self._now.times
        link = times.links[self._first_new + end // 2]
        turns = times.metric.first_turns(link.b if end % 2 else link.a, self._points)
        return dict(zip(self._points.tolist(), turns.astype(complex).tolist(), strict=True))


def _totals(
    first: Points, second: Points, weights: Floats
) -> Iterator[tuple[tuple[Point, Point], float]]:
    """Each distinct pair, with the sum of its weights."""
    totals: dict[tuple[Point, Point], float] = defaultdict(float)
    for a, b, weight in zip(first.tolist(), second.tolist(), weights.tolist(), strict=True):
        totals[a, b] += weight
    yield from totals.items()
