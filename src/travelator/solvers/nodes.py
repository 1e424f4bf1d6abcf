"""The nodes of the route search, and how they branch.

A trip must ride only in plans that beat its time today. So a node stands only for the plans below its `ceiling`,
and is dropped once its bound gets there: the sibling in which that trip walks stands for the rest.
"""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from ..worst.demand import Worst
from ..worst.routes import Ride
from .cone import Ends, Path, Sides
from .limits import fit
from .paths import paths_of, quick_bound
from .problem import Problem

if TYPE_CHECKING:
    from .site import Region


class Node(NamedTuple):
    """Routes for a few trips."""

    bound: float = 0.0  # on the time
    ceiling: float = math.inf  # the least time today of those trips
    paths: tuple[Path, ...] = ()
    trips: tuple[tuple[complex, complex], ...] = ()
    used: int = 0  # links
    regions: tuple["Region", ...] = ()  # one for each end, if there is a site
    ends: Ends = {}  # never changed in place  # noqa: RUF012
    stale: int | None = None  # a link whose ends must be placed afresh, since the node has changed
    length: float = 0.0  # a bound on the links' length, once the time is capped

    @property
    def sides(self) -> list[Sides]:
        return [region.sides for region in self.regions]

    def routes(self, trip: Worst) -> bool:
        """Whether the trip has a route here. If it is too slow even so, the cause is rounding."""
        return (trip.start, trip.end) in self.trips

    def rides(self, problem: Problem) -> tuple[Ride, ...] | None:
        rides = [fit(problem, self.ends[2 * link], self.ends[2 * link + 1]) for link in range(self.used)]
        return None if None in rides else tuple(ride for ride in rides if ride)

    def site_branches(self, problem: Problem) -> list["Node"]:
        halves = [] if problem.site is None else problem.site.branches(self.ends, self.regions)
        return [self._replace(regions=regions, stale=end // 2) for end, regions in halves]

    def route_branches(self, problem: Problem, slow: Worst) -> Iterator["Node"]:
        """First the trip rides no new link, and takes what it takes today. Then it takes each new route."""
        trip = complex(slow.start), complex(slow.end)
        today = float(problem.fixed.times(*trip))
        yield self._replace(bound=max(self.bound, today))
        ceiling, whole = min(self.ceiling, today), () if problem.site is None else (problem.site.whole,) * 2
        for path, used in paths_of(problem, *trip, self.used):
            if (bound := max(self.bound, quick_bound(problem, path, self.paths))) < ceiling:
                grown = (*self.paths, path), (*self.trips, trip), used, self.regions + whole * (used - self.used)
                yield Node(bound, ceiling, *grown, self.ends, path.links[0], self.length)
