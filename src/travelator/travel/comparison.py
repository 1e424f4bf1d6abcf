"""A demand's trips with and without some new links."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from travelator.model.types import Floats
from travelator.travel.demand import HeldDemand
from travelator.travel.times import TravelTimes
from travelator.travel.trips import LEAST_GAIN, TripList, list_trips


class Means(NamedTuple):
    """Weighted means over all the trips."""

    after: float
    before: float
    share_riding: float


@dataclass(frozen=True, eq=False)
class Comparison:
    """What objectives take their values from. A time is infinite where trips are impossible."""

    before: TravelTimes
    after: TravelTimes
    worst_before: float
    worst_after: float
    held_demand: HeldDemand | None  # None if the trips are on a cluster
    is_listable: bool  # whether they are few enough to time one by one
    deadline: float = math.inf  # for trips with none of their own

    @cached_property
    def trips(self) -> TripList:
        """Every trip. There must not be too many."""
        assert self.held_demand is not None
        return list_trips(self.held_demand, self.after, self.after.symmetric, self.deadline)

    @cached_property
    def times_after(self) -> Floats:
        """The time of each."""
        return self.trips.times(self.after)

    def against(self, before: TravelTimes, worst_before: float) -> "Comparison":
        """The same links beside some others. The trips are not listed or timed again."""
        other = replace(self, before=before, worst_before=worst_before)
        if self.is_listable:
            vars(other).update(trips=self.trips, times_after=self.times_after)
        return other

    @cached_property
    def means(self) -> Means | None:
        """Every trip, timed afresh. None if there are too many."""
        if not self.is_listable:
            return None
        trips = self.trips
        before = trips.times(self.before)
        after = self.times_after
        rides = after < before * (1 - LEAST_GAIN)
        return Means(trips.mean(after), trips.mean(before), min(trips.mean(rides), 1.0))
