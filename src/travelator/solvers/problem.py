"""What every solver is given."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

from travelator.goals.goal import Goal, length_tolerance
from travelator.model.types import Floats, Indices, Mask, Points
from travelator.solvers.monitor import SearchMonitor
from travelator.travel.demand import FixedDemand, LocalDemand, RemoteDemand
from travelator.travel.links import LocalDevice, LocalLink
from travelator.travel.metric import Metric
from travelator.travel.times import TravelTimes
from travelator.travel.trips import TripList, list_trips
from travelator.worst_trip.finder import finder_for
from travelator.worst_trip.slow_trip import Finder, SlowTrip

if TYPE_CHECKING:
    from travelator.solvers.site import Site

COARSEST_EXACT_TOLERANCE = 1e-6
SHARE_OF_TOLERANCE = 0.99  # that a search for the mean may use; the rest is left for rounding


class Candidates(NamedTuple):
    """On a graph, the nodes where a link may end."""

    nodes: Indices
    allowed: Mask | None = None  # which two of them a link may join, if not any two


class Start(NamedTuple):
    """A plan to beat, by the axes (link, end)."""

    ends: Points  # in the local plane
    levels: Floats


class Rules(NamedTuple):
    """What binds the new links together, beyond their count and their device's own limits."""

    budget: float = math.inf
    clearance: float = 0.0  # from walls
    gap: float = 0.0  # from any other link


NO_RULES = Rules()
MOST_LINKS = 200  # in a layout
MOST_MANDATORY_LINKS = 20
ANY_COUNT = 10**9  # as a count: there is no limit but that


@dataclass(frozen=True, eq=False)
class Problem:
    """Place up to `count` links of one device, or choose them, beside those that exist."""

    demand: LocalDemand
    find_worst: Finder
    existing: TravelTimes  # with the existing links alone
    worst_before: SlowTrip  # under those times
    device: LocalDevice
    count: int
    goal: Goal
    site: Site | None  # where ends may stand
    on_line: bool
    tolerance: float
    seed: int
    monitor: SearchMonitor
    rules: Rules = NO_RULES
    minds_cost: bool = False  # whether there is a budget or a cost; then ties go to the cheaper
    deadline: float = math.inf  # for trips with none of their own
    proposals: tuple[LocalLink, ...] = ()  # if links are to be chosen from these alone
    is_tiled: bool = False  # whether the trips are too many to list, and come tile by tile
    start: Points | None = None  # the ends of a plan to beat, in the plane, by (link, end)
    start_levels: Floats | None = None  # of those ends

    @property
    def metric(self) -> Metric:
        """How people walk."""
        return self.existing.metric

    @property
    def held_demand(self) -> FixedDemand:
        """The demand, for the exact solvers that need every trip at hand."""
        assert isinstance(self.demand, FixedDemand)
        return self.demand

    @property
    def is_symmetric(self) -> bool:
        """Whether a trip will take as long as its return, whatever is built."""
        devices = [link.device for link in self.proposals] or [self.device]
        return self.existing.symmetric and not any(device.one_way for device in devices)

    @property
    def may_ride_twice(self) -> bool:
        """Whether a trip may ride a new link before its mandatory crossing, and again after it."""
        return not (self.existing.can_walk or self.device.mandatory)

    @property
    def value_tolerance(self) -> float:
        """How closely the objective's value must be proven, relatively."""
        return self.goal.value_tolerance(self.tolerance)

    @property
    def slack(self) -> float:
        """A fifth of an exact search's tolerance, which is the unit in which it is shared out.

        The time is proven to within 1.5 slacks. Shortening the links may then cost 3: its programs
        get 2, and 1 is for their rounding. The last half is to spare.
        """
        return min(self.tolerance, COARSEST_EXACT_TOLERANCE) / 5

    @property
    def tie(self) -> float:
        """Two times, or two lengths, count as equal if they differ by less than this share."""
        return self.slack / 10

    def list_trips(self) -> TripList:
        """Every trip, for the layout solver."""
        assert not isinstance(self.demand, RemoteDemand)
        return list_trips(self.demand, self.existing, self.is_symmetric, self.deadline)

    def links_at(self, ends: Points) -> tuple[LocalLink, ...]:
        """New links in the open, from their ends by the axes (link, end)."""
        return tuple(LocalLink(a, b, self.device) for a, b in ends.tolist())

    def goal_is_met_by(self, value: float) -> bool:
        """Whether this value is good enough, so that what is left is to shorten the links."""
        return self.goal.is_met_by(value, self.tolerance)

    def length_of(self, links: Sequence[LocalLink]) -> float:
        """The total length of some links."""
        return math.fsum(link.length(self.metric) for link in links)

    def length_tolerance(self, length: float, value: float) -> float:
        """How far a length may lie above its bound, and still count as proven."""
        return length_tolerance(length, value, self.tolerance)

    def with_metric(self, metric: Metric) -> Problem:
        """The same problem on a graph that has gained nodes."""
        if metric is self.metric:
            return self
        existing = self.existing.with_metric(metric)
        return replace(self, existing=existing, find_worst=finder_for(self.demand, metric))
