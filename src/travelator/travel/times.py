"""The travel-time model: which routes some links offer, and how long a trip takes.

A trip from s to t takes the least of the walk d(s, t) and, for each route,

    d(s, route.board) + route.cost + d(route.alight, t).
"""

import heapq
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from travelator.model.types import Floats, Point, Points
from travelator.travel.links import LocalLink
from travelator.travel.metric import Metric, OneOrMany
from travelator.travel.norm import Norm


class Ride(NamedTuple):
    """One link, ridden in one direction. `cost` includes the wait to board."""

    board: Point
    alight: Point
    cost: float
    mandatory: bool


class Route(NamedTuple):
    """One or more rides, with the walks between them. `cost` runs from `board` to `alight`."""

    board: Point
    alight: Point
    cost: float
    rides: tuple[Ride, ...]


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
        self, metric: Metric, links: Sequence[LocalLink] = (), must_ride: bool = False
    ) -> None:
        self.metric = metric
        self.links = tuple(links)
        self.can_walk = not (must_ride or any(link.device.mandatory for link in links))
        self.symmetric = not any(link.device.one_way for link in links)
        self.routes = _routes_over(metric, self.links, self.can_walk)

    @property
    def impossible(self) -> bool:
        """Whether every trip must ride, and there is nothing to ride."""
        return not (self.can_walk or self.routes)

    def with_links(self, links: Sequence[LocalLink]) -> "TravelTimes":
        """The times once these links are added."""
        return TravelTimes(self.metric, (*self.links, *links), must_ride=not self.can_walk)

    def with_metric(self, metric: Metric) -> "TravelTimes":
        """The same links on a graph that has gained nodes."""
        if metric is self.metric:
            return self
        return TravelTimes(metric, self.links, must_ride=not self.can_walk)

    def without_mandatory(self) -> "TravelTimes":
        """The times within one floor: on foot and on the optional links."""
        if self.can_walk:
            return self
        return TravelTimes(self.metric, [link for link in self.links if not link.device.mandatory])

    def of_trip(self, start: Point, end: Point) -> float:
        """The time of one trip."""
        time, _ = self.quickest_route(start, end)
        return time

    def of_trips(self, starts: OneOrMany, ends: OneOrMany) -> Floats:
        """The times of many trips, broadcasting as NumPy does."""
        walks = self.metric.walks
        if self.can_walk:
            times = walks(starts, ends)
        else:
            times = np.full(np.broadcast(starts, ends).shape, math.inf)
        for route in self.routes:
            until_alighting = walks(starts, route.board) + route.cost
            times = np.minimum(times, until_alighting + walks(route.alight, ends))
        return times

    def quickest_route(self, start: Point, end: Point) -> tuple[float, tuple[Ride, ...]]:
        """The time of one trip, and the rides that it takes. A tie goes to the walk."""
        walk = self.metric.walk
        best = walk(start, end) if self.can_walk else math.inf
        rides: tuple[Ride, ...] = ()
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


def _routes_over(metric: Metric, links: tuple[LocalLink, ...], can_walk: bool) -> list[Route]:
    """Every route that is worth taking."""
    rides = []
    for a, b, device in links:
        cost = device.delay + device.pace * metric.link_length(a, b)
        rides.append(Ride(a, b, cost, device.mandatory))
        if device.two_way:
            rides.append(Ride(b, a, cost, device.mandatory))
    if len(links) > 1:
        return _chain_rides(metric, rides, can_walk)
    usable = [ride for ride in rides if can_walk or ride.mandatory]
    return [Route(ride.board, ride.alight, ride.cost, (ride,)) for ride in usable]


def _chain_rides(metric: Metric, rides: list[Ride], can_walk: bool) -> list[Route]:
    """The quickest chain from each ride to each other, by Dijkstra's search.

    A state is the first ride, the last ride, and whether the mandatory ride has been taken.
    """
    boards = np.array([ride.board for ride in rides])
    alights = np.array([ride.alight for ride in rides])
    walk_between = metric.walks(alights[:, None], boards).tolist()  # [from ride][to ride]

    heap: list[tuple[float, tuple[int, ...], bool]]
    heap = sorted((ride.cost, (number,), ride.mandatory) for number, ride in enumerate(rides))
    settled = set()
    routes = []
    while heap:
        cost, chain, has_crossed = heapq.heappop(heap)
        first = chain[0]
        last = chain[-1]
        if (first, last, has_crossed) in settled:
            continue
        if not has_crossed and cost >= walk_between[last][first]:  # no quicker than walking
            continue
        settled.add((first, last, has_crossed))
        if has_crossed or can_walk:
            taken = tuple(rides[number] for number in chain)
            routes.append(Route(taken[0].board, taken[-1].alight, cost, taken))
        for number, ride in enumerate(rides):
            walk = walk_between[last][number]
            if walk == math.inf or (has_crossed and ride.mandatory):
                continue
            longer = (cost + walk + ride.cost, (*chain, number), has_crossed or ride.mandatory)
            heapq.heappush(heap, longer)
    return routes
