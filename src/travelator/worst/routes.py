"""The travel-time model: which routes some links offer, and what a trip takes."""

import heapq
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..model.types import Floats, Point, Points
from .ground import Ground, Norm


@dataclass(frozen=True)
class Spec:
    """A device in the engine's terms."""

    pace: float  # 1 / speed
    delay: float = 0.0
    one_way: bool = False
    mandatory: bool = False
    heading: complex | None = None  # a unit vector along the link's line
    max_length: float = math.inf
    name: str = "walkway"

    @property
    def is_point(self) -> bool:
        return self.name == "elevator"

    @property
    def two_way(self) -> bool:
        """Whether there are two different ways to ride."""
        return not (self.one_way or self.is_point)


class Ride(NamedTuple):
    """A link in the engine's terms."""

    a: Point
    b: Point
    spec: Spec


class Route(NamedTuple):
    """One or more rides in a row. `cost` runs from first boarding to last alighting."""

    board: Point
    alight: Point
    cost: float
    steps: tuple["Route", ...] = ()  # the single rides, if there are several
    link: int = -1  # which link, if there is one


class Routes:
    """Every route worth taking over some links.

    If any link is mandatory there is no direct walk: a trip rides exactly one mandatory link, and any others
    before and after. `crossing` demands that even with no such link, and then no trip is possible.
    """

    def __init__(self, ground: Ground, rides: Sequence[Ride] = (), crossing: bool = False) -> None:
        self.ground = ground
        self.rides = tuple(rides)
        self.direct = not (crossing or any(ride.spec.mandatory for ride in rides))
        self.symmetric = not any(ride.spec.one_way for ride in rides)
        singles = []
        for link, (a, b, spec) in enumerate(rides):
            cost = spec.delay + spec.pace * float(ground.span(a, b))
            singles.append(Route(a, b, cost, (), link))
            if spec.two_way:
                singles.append(Route(b, a, cost, (), link))
        plain = len(rides) < 2 and all(self.direct or ride.spec.mandatory for ride in rides)
        self.routes = singles if plain else self._chains(singles)

    def _chains(self, singles: list[Route]) -> list[Route]:
        """Dijkstra's search over (first ride, last ride, whether a mandatory link was ridden)."""
        ports = np.array([[single.board for single in singles], [single.alight for single in singles]])
        gap = self.ground.walk(ports[1][:, None], ports[0]).tolist()
        crosses = [self.rides[single.link].spec.mandatory for single in singles]
        heap: list[tuple[float, tuple[int, ...], bool]]
        heap = sorted((single.cost, (i,), crosses[i]) for i, single in enumerate(singles))
        settled, routes = set(), []
        while heap:
            cost, chain, crossed = heapq.heappop(heap)
            first, last = chain[0], chain[-1]
            if (first, last, crossed) in settled or (not crossed and cost >= gap[last][first]):
                continue
            settled.add((first, last, crossed))
            if crossed or self.direct:
                steps = tuple(singles[i] for i in chain)
                routes.append(Route(steps[0].board, steps[-1].alight, cost, steps))
            for i, single in enumerate(singles):
                if not (crossed and crosses[i]) and gap[last][i] < math.inf:
                    heapq.heappush(heap, (cost + gap[last][i] + single.cost, (*chain, i), crossed or crosses[i]))
        return routes

    def plus(self, rides: Sequence[Ride]) -> "Routes":
        return Routes(self.ground, (*self.rides, *rides), not self.direct)

    def optional(self) -> "Routes":
        """The routes that ride no mandatory link."""
        return self if self.direct else Routes(self.ground, [r for r in self.rides if not r.spec.mandatory])

    @property
    def impossible(self) -> bool:
        return not (self.direct or self.routes)

    def times(self, starts: Any, ends: Any) -> Any:
        """The time of each trip by its quickest route, broadcasting as NumPy does."""
        walk = self.ground.walk
        best = walk(starts, ends) if self.direct else np.full(np.broadcast(starts, ends).shape, math.inf)
        for route in self.routes:
            best = np.minimum(best, (walk(starts, route.board) + route.cost) + walk(route.alight, ends))
        return best

    def rides_taken(self, start: Point, end: Point) -> tuple[Route, ...]:
        """The single rides of one trip's quickest route. A tie goes to the walk."""
        walk = self.ground.walk
        best, taken = walk(start, end) if self.direct else math.inf, None
        for route in self.routes:
            if (time := walk(start, route.board) + route.cost + walk(route.alight, end)) < best:
                best, taken = time, route
        return () if taken is None else taken.steps or (taken,)

    def anchors(self, points: Any, leaving: bool) -> list[tuple[Any, Any]]:
        """Pairs (cost, anchor) such that the time between `points` and any x is the least of cost + walk to x.

        With `leaving` the trips run from the points to x, and otherwise from x to the points.
        """
        costs: dict[Point, Any] = {}
        for route in self.routes:
            near, far = (route.board, route.alight) if leaving else (route.alight, route.board)
            costs[far] = np.minimum(costs.get(far, math.inf), self.ground.walk(points, near) + route.cost)
        return [(0.0, points)] * self.direct + [(cost, anchor) for anchor, cost in costs.items()]

    def packed(self) -> tuple[Points, Points, Floats, bool, float]:
        """The routes as kernels take them: boarding points, alighting points, costs, `direct` and p."""
        assert isinstance(self.ground, Norm)
        board = np.array([route.board for route in self.routes], dtype=np.complex128)
        alight = np.array([route.alight for route in self.routes], dtype=np.complex128)
        costs = np.array([route.cost for route in self.routes], dtype=np.float64)
        return board, alight, costs, self.direct, float(self.ground.p)
