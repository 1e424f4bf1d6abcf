"""What every solver is given."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

from travelator.goals.goal import Goal, length_tolerance
from travelator.model.types import Indices, Mask
from travelator.solvers.monitor import SearchMonitor
from travelator.travel.demand import HeldDemand, LocalDemand, RemoteDemand
from travelator.travel.links import LocalDevice, LocalLink
from travelator.travel.metric import Metric
from travelator.travel.times import TravelTimes
from travelator.worst_trip.finder import finder_for
from travelator.worst_trip.slow_trip import Finder, SlowTrip

if TYPE_CHECKING:
    from travelator.solvers.site import Site

_COARSEST_EXACT_TOLERANCE = 1e-6


class Candidates(NamedTuple):
    """On a graph, the nodes where a link may end."""

    nodes: Indices
    allowed: Mask | None = None  # which two of them a link may join, if not any two


@dataclass(frozen=True, eq=False)
class Problem:
    """Place up to `count` links of one device, beside those that exist."""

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

    @property
    def metric(self) -> Metric:
        """How people walk."""
        return self.existing.metric

    @property
    def held_demand(self) -> HeldDemand:
        """The demand, for the solvers that need every trip at hand."""
        assert not isinstance(self.demand, RemoteDemand)
        return self.demand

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
        return min(self.tolerance, _COARSEST_EXACT_TOLERANCE) / 5

    @property
    def tie(self) -> float:
        """Two times, or two lengths, count as equal if they differ by less than this share."""
        return self.slack / 10

    def goal_is_met_by(self, value: float) -> bool:
        """Whether this value is good enough, so that what is left is to shorten the links."""
        return self.goal.is_met_by(value, self.tolerance)

    def length_of(self, links: Sequence[LocalLink]) -> float:
        """The total length of some links."""
        return math.fsum(self.metric.link_length(link.a, link.b) for link in links)

    def length_tolerance(self, length: float, value: float) -> float:
        """How far a length may lie above its bound, and still count as proven."""
        return length_tolerance(length, value, self.tolerance)

    def with_metric(self, metric: Metric) -> Problem:
        """The same problem on a graph that has gained nodes."""
        if metric is self.metric:
            return self
        existing = self.existing.with_metric(metric)
        return replace(self, existing=existing, find_worst=finder_for(self.demand, metric))
