"""A demand's trips with and without some new links."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from travelator.travel.demand import HeldDemand
from travelator.travel.times import TravelTimes

_TIMED_AT_ONCE = 1 << 16
_LEAST_GAIN = 1e-12  # a share of a trip's time; less than this is rounding, and not a ride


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
    listable_demand: HeldDemand | None  # None if the trips are too many to time one by one

    @cached_property
    def means(self) -> Means | None:
        """Every trip, timed afresh. None if there are too many."""
        demand = self.listable_demand
        if demand is None:
            return None
        trips = demand.trip_rows(self.after.symmetric)
        mean_after = mean_before = share_riding = 0.0
        for first in range(0, len(trips.weights), _TIMED_AT_ONCE):
            block = slice(first, first + _TIMED_AT_ONCE)
            starts = demand.origins[trips.origins[block]]
            ends = demand.destinations[trips.destinations[block]]
            weights = trips.weights[block]
            before = self.before.of_trips(starts, ends)
            after = self.after.of_trips(starts, ends)
            rides = after < before * (1 - _LEAST_GAIN)
            mean_after += float((weights * after).sum())
            mean_before += float((weights * before).sum())
            share_riding += float((weights * rides).sum())
        return Means(mean_after, mean_before, min(share_riding, 1.0))
