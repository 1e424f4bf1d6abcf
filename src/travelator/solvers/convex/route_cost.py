"""The time of one route, as a convex function of the ends of the new links."""

from typing import NamedTuple

from travelator.solvers.ends import Ends, ends_of
from travelator.solvers.problem import Problem


class Walk(NamedTuple):
    """A walk between the end of a new link and a fixed `point`, or else another such end."""

    end: int
    point: complex = 0j
    other_end: int | None = None
    share: float = 1.0  # of the travellers who take it


class RouteCost(NamedTuple):
    """The time is `fixed`, plus the walks, plus the time spent riding the new `links`.

    The mean of many trips has this form too, with a share of the travellers on each walk.
    """

    fixed: float  # waits, and rides on existing links
    walks: tuple[Walk, ...] = ()
    links: tuple[int, ...] = ()
    riding_share: float = 1.0

    def then(self, hop: "RouteCost", wait: float = 0.0, links: tuple[int, ...] = ()) -> "RouteCost":
        """This route, followed by a hop that rides no new link, and then by any that are given."""
        return RouteCost(self.fixed + hop.fixed + wait, self.walks + hop.walks, self.links + links)

    def time(self, problem: Problem, ends: Ends) -> float:
        """The time with the ends at these positions."""
        distance = problem.metric.walk
        time = self.fixed
        for end, point, other_end, share in self.walks:
            other = point if other_end is None else ends[other_end]
            time += share * distance(ends[end], other)
        for link in self.links:
            a, b = ends_of(link)
            time += self.riding_share * problem.device.pace * distance(ends[a], ends[b])
        return time
