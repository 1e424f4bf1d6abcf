"""One step of polishing: the best small move of all the ends at once, as a cone program."""

import math

import numpy as np

from travelator.model.types import TINY, Floats, Indices, Mask, Points
from travelator.solvers.layout.ground import Ground
from travelator.solvers.layout.measures import Pulls
from travelator.solvers.layout.moving_ends import MovingEnds
from travelator.solvers.layout.room import Room
from travelator.solvers.layout.trip_sums import Timed, TripSums
from travelator.travel.trips import NO_RIDE

_MOST_ROWS = 150  # of the trips that are nearest to a limit
_MOST_ROWS_FOR_A_CHAIN = 4  # beyond those


class Nudge:
    """Serves for one question. `radius` and `size` are as for `MovingEnds`."""

    def __init__(self, ground: Ground, room: Room, now: Timed, radius: float, size: float) -> None:
        self._problem = ground.problem
        self._now = now
        self._radius = radius
        self._moving = MovingEnds(ground, now.positions, radius, size)
        self._sums = TripSums(now, self._moving)
        self._total_length = dict.fromkeys(self._moving.lengths, 1.0)
        for spare, directions in room.leeways(now.positions, radius):
            self._moving.require_along(spare, directions)

    def quicker(self, pulls: Pulls) -> Points | None:
        """The ends that lower the measure most, within the budget. None if none are found."""
        device = self._problem.device
        left = self._problem.rules.budget - device.cost_per_link * len(self._now.positions)
        if left < math.inf and device.cost_per_length:
            self._moving.limit(self._total_length, left / device.cost_per_length)
        self._keep_on_time(pulls.kept_on_time)

        objective = self._sums.weighted(pulls.weights / max(pulls.weights.sum(), TINY))
        if pulls.rivals.any():
            times = self._now.routes.times
            slowest = self._moving.add_variable(times.max())
            objective[slowest] = 1.0
            behind = times.max() - times
            for trip in self._nearest_to_limit(pulls.rivals, behind):
                self._moving.limit_rise(self._sums.of_trip(trip) | {slowest: -1.0}, behind[trip])
        return self._moving.minimise(objective)

    def shorter(self, pulls: Pulls, rise: float) -> Points | None:
        """The ends with the least total length that raise the measure by at most `rise`."""
        self._keep_on_time(pulls.kept_on_time)
        times = self._now.routes.times
        if pulls.rivals.any():
            self._limit_each(pulls.rivals, times.max() + rise - times)
        elif not pulls.has_deadlines:
            self._moving.limit_rise(self._sums.weighted(pulls.weights), rise)
        return self._moving.minimise(self._total_length)

    def _keep_on_time(self, chosen: Mask) -> None:
        if chosen.any():
            self._limit_each(chosen, self._now.trips.deadlines - self._now.routes.times)

    def _limit_each(self, chosen: Mask, spare: Floats) -> None:
        rides = self._now.routes.first != NO_RIDE
        for trip in self._nearest_to_limit(chosen & rides, spare):
            self._moving.limit_rise(self._sums.of_trip(trip), spare[trip])

    def _nearest_to_limit(self, chosen: Mask, spare: Floats) -> Indices:
        """Those with the least time to spare, in all and on each chain of rides."""
        routes = self._now.routes
        reach = 4 * self._radius * (len(self._now.positions) + 1)
        rows = np.flatnonzero(chosen & (spare < reach))
        rows = rows[np.argsort(spare[rows], kind="stable")]
        chains = routes.first[rows] * len(self._now.times.chains.rides) + routes.last[rows]
        by_chain = np.argsort(chains, kind="stable")
        ranks = np.arange(len(rows)) - np.searchsorted(chains[by_chain], chains[by_chain])
        leaders = np.sort(by_chain[ranks < _MOST_ROWS_FOR_A_CHAIN])[: 2 * _MOST_ROWS]
        return np.union1d(rows[:_MOST_ROWS], rows[leaders])
