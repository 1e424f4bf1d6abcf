"""The travel-time model: which routes some links offer, and how long a trip takes.

A trip from s to t takes the least of the walk d(s, t) and, for each route,

    d(s, route.board) + route.cost + d(route.alight, t).
"""

import math
from collections.abc import Sequence
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from travelator.model.types import Floats, Indices, Point, Points
from travelator.travel.chains import Chains, Ride, chain_rides, rides_of
from travelator.travel.links import LocalLink
from travelator.travel.metric import Metric, OneOrMany
from travelator.travel.norm import Norm

_MOST_LINKS_ROUTE_BY_ROUTE = 3  # with more, the routes are too many to try one by one
_SUMMED_AT_ONCE = 1 << 15  # so that a block stays in the cache


class Route(NamedTuple):
    """One or more rides, with the walks between them. `cost` runs from `board` to `alight`."""

    board: Point
    alight: Point
    cost: float
    rides: tuple[Ride, ...]


class Riding(NamedTuple):
    """For each of some trips, the quickest route that rides. The rides are those of `Chains`."""

    times: Floats  # infinite if there is none
    first: Indices
    last: Indices


class Anchor(NamedTuple):
    """Where the last ride of a route sets a traveller down, and the time taken until then."""

    cost: Floats
    point: Point


class PackedRoutes(NamedTuple):
    """Routes in the plane as kernels take them."""

    boards: Points
    alights: Points
    costs: Floats
    can_walk: bool
    symmetric: bool
    p: float


class TravelTimes:
    """The time of any trip, given some links.

    If any link is mandatory, no one walks all the way: a trip rides exactly one mandatory link,
    and any others before and after it. `must_ride` demands that even where there is no such link,
    and then no trip is possible.
    """

    def __init__(
        self,
        metric: Metric,
        links: Sequence[LocalLink] = (),
        must_ride: bool = False,
        is_on_foot: bool = False,
    ) -> None:
        self.metric = metric.measuring(is_on_foot)
        self.is_on_foot = is_on_foot
        self.links = tuple(links)
        self.can_walk = not (must_ride or any(link.device.mandatory for link in links))
        self.symmetric = not (metric.has_levels or any(link.device.one_way for link in links))
        most_stops = max((len(link.stops) for link in links), default=0)
        self._has_few_routes = len(links) <= _MOST_LINKS_ROUTE_BY_ROUTE and most_stops <= 2

    @cached_property
    def chains(self) -> Chains:
        """The routes as tables."""
        return chain_rides(self.metric, self.links, self.can_walk)

    @cached_property
    def routes(self) -> list[Route]:
        """Every route that is worth taking. Where no trip can ride twice, each ride counts."""
        if len(self.links) <= 1 or all(link.device.mandatory for link in self.links):
            usable = [link for link in self.links if self.can_walk or link.device.mandatory]
            rides = rides_of(self.metric, usable)
            return [Route(ride.board, ride.alight, ride.cost, (ride,)) for ride in rides]
        chains = self.chains
        routes = []
        for first, last in np.argwhere(chains.costs < math.inf).tolist():
            taken = chains.rides_between(first, last)
            cost = chains.costs.item(first, last)
            routes.append(Route(taken[0].board, taken[-1].alight, cost, taken))
        return sorted(routes, key=lambda route: route.cost)

    @property
    def impossible(self) -> bool:
        """Whether every trip must ride, and there is nothing to ride."""
        return not (self.can_walk or any(link.device.mandatory for link in self.links))

    def with_links(self, links: Sequence[LocalLink]) -> "TravelTimes":
        """The times once these links are added."""
        return self.with_only((*self.links, *links))

    def with_only(self, links: Sequence[LocalLink]) -> "TravelTimes":
        """The times with these links in place of its own."""
        return TravelTimes(self.metric, links, not self.can_walk, self.is_on_foot)

    def with_metric(self, metric: Metric) -> "TravelTimes":
        """The same links on a graph that has gained nodes."""
        if metric is self.metric:
            return self
        return TravelTimes(metric, self.links, not self.can_walk, self.is_on_foot)

    def on_foot(self) -> "TravelTimes":
        """The least distances on foot, in place of the times."""
        links = [link.on_foot() for link in self.links]
        return TravelTimes(self.metric, links, not self.can_walk, is_on_foot=True)

    def without_mandatory(self) -> "TravelTimes":
        """The times within one floor: on foot and on the optional links."""
        if self.can_walk:
            return self
        return TravelTimes(self.metric, [link for link in self.links if not link.device.mandatory])

    def of_trip(self, start: Point, end: Point) -> float:
        """The time of one trip."""
        time, _ = self.quickest_route(start, end)
        return time

    def of_trips(self, starts: OneOrMany, ends: OneOrMany, walks: Floats | None = None) -> Floats:
        """The times of many trips, broadcasting as NumPy does. Their `walks` may be known."""
        if not self.can_walk:
            return self.by_riding(starts, ends)
        if walks is None:
            walks = self.metric.walks(starts, ends)
        if not self.links:
            return walks
        return np.minimum(walks, self.by_riding(starts, ends))

    def by_riding(self, starts: OneOrMany, ends: OneOrMany) -> Floats:
        """The same for trips that must ride. A time is infinite if there is nothing to ride."""
        if not self._has_few_routes:
            return self.riding(starts, ends).times
        walks = self.metric.walks
        if not self.routes:
            return np.full(np.broadcast(starts, ends).shape, math.inf)
        by_route = (
            walks(starts, route.board) + route.cost + walks(route.alight, ends)
            for route in self.routes
        )
        return np.asarray(reduce(np.minimum, by_route))

    def riding(self, starts: OneOrMany, ends: OneOrMany) -> Riding:
        """The same with the routes. The work for a trip grows only as the number of links."""
        chains = self.chains
        if not chains.rides:
            no_ride = np.zeros(np.broadcast(starts, ends).shape, dtype=np.intp)
            return Riding(np.full(no_ride.shape, math.inf), no_ride, no_ride)

        origins, origin_rows = np.unique(starts, return_inverse=True)
        destinations, destination_rows = np.unique(ends, return_inverse=True)
        origin_rows, destination_rows = np.broadcast_arrays(origin_rows, destination_rows)
        to_boards = self.metric.walks(origins[:, None], chains.boards)
        from_alights = self.metric.walks(chains.alights, destinations[:, None])

        rides = np.arange(len(chains.rides))
        each_pair = np.broadcast_arrays(np.arange(len(origins))[:, None], rides)
        until_alighting, first = _least_sums(to_boards, chains.costs.T.copy(), *each_pair)
        times, last = _least_sums(until_alighting, from_alights, origin_rows, destination_rows)
        return Riding(times, first[origin_rows, last], last)

    def quickest_route(self, start: Point, end: Point) -> tuple[float, tuple[Ride, ...]]:
        """The time of one trip, and the rides that it takes. A tie goes to the walk."""
        walk = self.metric.walk
        best = walk(start, end) if self.can_walk else math.inf
        rides: tuple[Ride, ...] = ()
        if not self._has_few_routes:
            riding = self.riding(start, end)
            if riding.times < best:
                best = float(riding.times)
                rides = self.chains.rides_between(int(riding.first), int(riding.last))
            return best, rides
        for route in self.routes:
            time = walk(start, route.board) + route.cost + walk(route.alight, end)
            if time < best:
                best = time
                rides = route.rides
        return best, rides

    def anchors(self, points: OneOrMany, leaving: bool) -> list[Anchor]:
        """A trip that rides from `points` to any x takes the least `cost + d(point, x)` of these.

        If the trips are not `leaving`, they run from x to the points, and so do the anchors.
        """
        costs: dict[Point, Floats] = {}
        for route in self.routes:
            near = route.board if leaving else route.alight
            far = route.alight if leaving else route.board
            cost = self.metric.walks(points, near) + route.cost
            costs[far] = np.minimum(costs.get(far, cost), cost)
        return [Anchor(cost, point) for point, cost in costs.items()]

    def packed(self) -> PackedRoutes:
        """The routes as kernels take them."""
        assert isinstance(self.metric, Norm)
        return PackedRoutes(
            boards=np.array([route.board for route in self.routes], dtype=np.complex128),
            alights=np.array([route.alight for route in self.routes], dtype=np.complex128),
            costs=np.array([route.cost for route in self.routes], dtype=np.float64),
            can_walk=self.can_walk,
            symmetric=self.symmetric,
            p=float(self.metric.p),
        )


def _least_sums(
    left: Floats, right: Floats, left_rows: Indices, right_rows: Indices
) -> tuple[Floats, Indices]:
    """For pairs of a left and a right row, the least of their sum, and the first column with it."""
    shape = left_rows.shape
    left_rows, right_rows = left_rows.ravel(), right_rows.ravel()
    columns = np.empty(len(left_rows), dtype=np.intp)
    step = max(_SUMMED_AT_ONCE // left.shape[1], 1)
    for first in range(0, len(columns), step):
        block = slice(first, first + step)
        sums = left.take(left_rows[block], axis=0)
        sums += right.take(right_rows[block], axis=0)
        columns[block] = sums.argmin(axis=1)
    least = left[left_rows, columns] + right[right_rows, columns]
    return least.reshape(shape), columns.reshape(shape)
