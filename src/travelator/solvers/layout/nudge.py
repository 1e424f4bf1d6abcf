"""One step of polishing: the best small move of all the ends at once, as a cone program.

Each trip keeps its route, and each walk the corner where it first turns. A trip's time is then a
constant plus a sum of norms.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from travelator.model.types import TINY, Floats, Indices, Mask, Point, Points
from travelator.solvers.convex.program import Program, Terms
from travelator.solvers.layout.ground import Ground
from travelator.solvers.layout.measures import Pulls
from travelator.solvers.layout.room import Room
from travelator.travel.times import TravelTimes
from travelator.travel.trips import NO_RIDE, TripList, TripRoutes

MARGIN = 2e-9  # a share of the layout's size, which is kept inside every limit

_ACCURACY = 1e-10
_MOST_ROWS = 150  # of the trips that are nearest to a limit
_MOST_ROWS_FOR_A_CHAIN = 4  # beyond those

Sum: TypeAlias = dict[int, float]  # of variables, each by its coefficient


class Timed(NamedTuple):
    """A layout with its trips' routes. The new links are the last ones of `times`."""

    positions: Points  # [link, end]
    times: TravelTimes
    trips: TripList
    routes: TripRoutes


class Nudge:
    """Each end moves up to `radius` along each axis. Lengths are in units of `size`."""

    def __init__(self, ground: Ground, room: Room, now: Timed, radius: float, size: float) -> None:
        self._ground = ground
        self._now = now
        self._size = size
        self._radius = radius
        self._program = Program(ground.norm.p)
        self._values: dict[int, float] = {}  # of the norms, before the move
        self._first_new = len(now.times.links) - len(now.positions)
        self._ends = now.positions.ravel()
        chains = now.times.chains
        points = [now.trips.starts, now.routes.ends, chains.boards, chains.alights]
        self._points = np.unique(np.concatenate(points))
        self._turns_from = cache(self._find_turns)
        self._norms: dict[tuple[int, int | None, complex], int] = {}

        self._moves = [self._add_move(radius / size) for _ in self._ends]
        self._lengths = [self._add_length(link) for link in range(len(now.positions))]
        for spare, directions in room.leeways(now.positions, radius):
            self._require_along(spare / size, directions)

    def quicker(self, pulls: Pulls) -> Points | None:
        """The ends that lower the measure most, within the budget. None if none are found."""
        device = self._ground.problem.device
        spare = self._ground.problem.rules.budget - device.cost_per_link * len(self._lengths)
        if spare < math.inf and device.cost_per_length:
            total = spare / device.cost_per_length / self._size
            self._require_at_most(dict.fromkeys(self._lengths, 1.0), total - MARGIN)
        self._keep_on_time(pulls.kept_on_time)

        scale = 1 / max(pulls.weights.sum(), TINY)
        objective = self._weighted_sum(pulls.weights * scale)
        if pulls.rivals.any():
            times = self._now.routes.times
            slowest = self._program.add_variable()
            objective[slowest] = 1.0
            for trip in self._nearest_to_limit(pulls.rivals, times.max() - times):
                self._limit_rise(self._time_of(trip), -times[trip], more={slowest: -1.0})
        return self._solve(objective)

    def shorter(self, pulls: Pulls, rise: float) -> Points | None:
        """The ends with the least total length that raise the measure by at most `rise`."""
        self._keep_on_time(pulls.kept_on_time)
        times = self._now.routes.times
        if pulls.rivals.any():
            spare = times.max() + rise - times
            for trip in self._nearest_to_limit(pulls.rivals, spare):
                self._limit_rise(self._time_of(trip), spare[trip])
        elif not pulls.has_deadlines:
            self._limit_rise(self._weighted_sum(pulls.weights), rise)
        return self._solve(dict.fromkeys(self._lengths, 1.0))

    def _solve(self, objective: Sum) -> Points | None:
        values, bound = self._program.minimise(objective, _ACCURACY)
        if bound is None or bound == math.inf:
            return None
        moves = np.array([sum(values[v] * axis for v, axis in move) for move in self._moves])
        positions = (self._ends + self._size * moves).reshape(-1, 2)
        heading = self._ground.problem.device.heading
        if heading is not None:
            steps = positions[:, 1] - positions[:, 0]
            positions[:, 1] = positions[:, 0] + heading * (steps / heading).real
        return np.asarray(positions)

    # The links.

    def _add_move(self, radius: float) -> Terms:
        axes = [1 + 0j] if self._ground.problem.on_line else [1 + 0j, 1j]
        move = [(self._program.add_variable(), axis) for axis in axes]
        for variable, _ in move:
            self._require_at_most({variable: 1.0}, radius)
            self._require_at_most({variable: -1.0}, radius)
        return move

    def _add_length(self, link: int) -> int:
        device = self._ground.problem.device
        a, b = 2 * link, 2 * link + 1
        length = self._norm_between(b, a, self._ends[a])
        if device.max_length < math.inf:
            self._require_at_most({length: 1.0}, device.max_length / self._size - MARGIN)

        now = self._values[length]
        step = np.array([self._ends[b] - self._ends[a]]) / self._size
        (along,) = self._ground.norm.slopes(step, np.array([now]))
        least = min(
            device.min_length / self._size + MARGIN, device.max_length / self._size - MARGIN
        )
        self._require_along(now - least, {b: along, a: -along})
        if device.heading is not None:
            for across in (1j * device.heading, -1j * device.heading):
                self._require_along(0.0, {b: across, a: -across})
        return length

    def _norm_between(self, end: int, other: int | None, position: complex) -> int:
        """The straight distance from an end to a position, which moves if it is the `other` end."""
        key = (end, other, position)
        if key not in self._norms:
            terms = list(self._moves[end])
            if other is not None:
                terms += [(variable, -axis) for variable, axis in self._moves[other]]
            step = complex(self._ends[end] - position) / self._size
            self._norms[key] = self._program.add_norm(step, terms)
            self._values[self._norms[key]] = self._ground.norm.walk(0j, step)
        return self._norms[key]

    # The trips.

    def _time_of(self, trip: int) -> Sum:
        weights = np.zeros(self._now.trips.size)
        weights[trip] = 1
        return self._weighted_sum(weights)

    def _weighted_sum(self, weights: Floats) -> Sum:
        """The part of the trips' times that can change."""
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
                total[self._lengths[link]] += weight * self._ground.problem.device.pace
        for earlier, later in pairwise(numbers):
            off = self._ends_of(earlier)[1]
            on = self._ends_of(later)[0]
            board = chains.rides[later].board
            if off is not None and on is not None and self._turn(off, board) == self._ends[on]:
                total[self._norm_between(off, on, self._ends[on])] += weight
            else:
                self._add_walk(total, weight, off, board)
                self._add_walk(total, weight, on, chains.rides[earlier].alight)

    def _add_walk(self, total: Sum, weight: float, end: int | None, point: Point) -> None:
        if end is not None:
            total[self._norm_between(end, None, self._turn(end, point))] += weight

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

    def _nearest_to_limit(self, chosen: Mask, spare: Floats) -> Indices:
        """Those with the least time to spare, in all and on each chain of rides."""
        routes = self._now.routes
        reach = 4 * self._radius * (len(self._lengths) + 1)
        rows = np.flatnonzero(chosen & (spare < reach))
        rows = rows[np.argsort(spare[rows], kind="stable")]
        chains = routes.first[rows] * len(self._now.times.chains.rides) + routes.last[rows]
        by_chain = np.argsort(chains, kind="stable")
        ranks = np.arange(len(rows)) - np.searchsorted(chains[by_chain], chains[by_chain])
        leaders = np.sort(by_chain[ranks < _MOST_ROWS_FOR_A_CHAIN])[: 2 * _MOST_ROWS]
        return np.union1d(rows[:_MOST_ROWS], rows[leaders])

    def _keep_on_time(self, chosen: Mask) -> None:
        if not chosen.any():
            return
        routes = self._now.routes
        spare = self._now.trips.deadlines - routes.times
        for trip in self._nearest_to_limit(chosen & (routes.first != NO_RIDE), spare):
            self._limit_rise(self._time_of(trip), spare[trip] - MARGIN * self._size)

    # The rows.

    def _limit_rise(self, total: Sum, rise: float, more: Sum | None = None) -> None:
        now = sum(weight * self._values[variable] for variable, weight in total.items())
        self._require_at_most(total | (more or {}), now + rise / self._size)

    def _require_at_most(self, total: Sum, most: float) -> None:
        self._program.require_not_negative(most, [(v, -weight) for v, weight in total.items()])

    def _require_along(self, spare: float, directions: dict[int, complex]) -> None:
        terms = [
            (variable, axis * direction.conjugate())
            for end, direction in directions.items()
            for variable, axis in self._moves[end]
        ]
        self._program.require_not_negative(spare, terms)


def _totals(
    first: Points, second: Points, weights: Floats
) -> Iterator[tuple[tuple[Point, Point], float]]:
    """Each distinct pair, with the sum of its weights."""
    totals: dict[tuple[Point, Point], float] = defaultdict(float)
    for a, b, weight in zip(first.tolist(), second.tolist(), weights.tolist(), strict=True):
        totals[a, b] += weight
    yield from totals.items()
