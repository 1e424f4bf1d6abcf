"""The nodes of the route search, and how they branch.

Say that a trip takes 100 with no new link. It needs one only in plans whose worst trip is below
100. So a node in which it rides has to cover only those plans, and 100 is the node's `ceiling`.
The sibling in which the trip rides no new link covers the slower plans.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from travelator.solvers.convex.route_cost import RouteCost
from travelator.solvers.ends import Ends, Sides, ends_of, link_of
from travelator.solvers.limits import link_within_limits
from travelator.solvers.problem import Problem
from travelator.solvers.worst.routes import quick_bound, routes_over_new_links
from travelator.travel.links import LocalLink
from travelator.worst_trip.slow_trip import SlowTrip

if TYPE_CHECKING:
    from travelator.solvers.site import Regions


class Node(NamedTuple):
    """The plans in which a few trips take given routes. With no arguments, all plans."""

    bound: float = 0.0  # on the worst trip of those plans
    ceiling: float = math.inf  # the least time, without new links, of the trips that have routes
    trips: tuple[tuple[complex, complex], ...] = ()  # their starts and ends
    routes: tuple[RouteCost, ...] = ()  # one for each
    links_used: int = 0
    regions: Regions = ()  # of the site, if there is one
    ends: Ends = {}  # noqa: RUF012 (it is never changed in place)
    stale_link: int | None = None  # one whose ends must be placed afresh, as the node has changed
    length_bound: float = 0.0  # on the links' length, once the time is capped

    @property
    def areas(self) -> list[Sides]:
        """The convex area that each end is kept to."""
        return [region.sides for region in self.regions]

    def has_route_for(self, trip: SlowTrip) -> bool:
        """Whether the trip has a route here. If it is too slow even so, the cause is rounding."""
        return (trip.start, trip.end) in self.trips

    def links(self, problem: Problem) -> tuple[LocalLink, ...] | None:
        """The links at the node's ends, or None if they cannot be brought within the limits."""
        links = []
        for a, b in map(ends_of, range(self.links_used)):
            link = link_within_limits(problem, self.ends[a], self.ends[b])
            if link is None:
                return None
            links.append(link)
        return tuple(links)

    def links_tied_to(self, link: int) -> set[int]:
        """The numbers of the links whose best ends depend on this one's, by way of routes."""
        tied = {link}
        for _ in range(self.links_used - 1):
            for route in self.routes:
                if not tied.isdisjoint(route.links):
                    tied.update(route.links)
        return tied

    def site_branches(self, problem: Problem) -> list[Node]:
        """If an end stands off the site, a child for each half of its region."""
        if problem.site is None:
            return []
        return [
            self._replace(regions=regions, stale_link=link_of(end))
            for end, regions in problem.site.branches(self.ends, self.regions)
        ]

    def route_branches(self, problem: Problem, trip: SlowTrip) -> Iterator[Node]:
        """A child in which the trip rides no new link, and one for each route that does."""
        origin = complex(trip.start)
        destination = complex(trip.end)
        time_before = problem.existing.of_trip(origin, destination)
        yield self._replace(bound=max(self.bound, time_before))

        ceiling = min(self.ceiling, time_before)
        routes = routes_over_new_links(problem, origin, destination, self.links_used)
        for route, links_used in routes:
            bound = max(self.bound, quick_bound(problem, route, self.routes))
            if bound >= ceiling:
                continue
            regions = self.regions
            if problem.site is not None:
                regions += (problem.site.whole,) * (2 * (links_used - self.links_used))
            yield Node(
                bound,
                ceiling,
                trips=(*self.trips, (origin, destination)),
                routes=(*self.routes, route),
                links_used=links_used,
                regions=regions,
                ends=self.ends,
                stale_link=route.links[0],
                length_bound=self.length_bound,
            )
