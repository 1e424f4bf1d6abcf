"""A demand's trips with and without some new links."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from travelator.model.types import Floats, Mask
from travelator.travel.demand import HeldDemand, PairedDemand
from travelator.travel.norm import Norm
from travelator.travel.tiles import Tile, Tiles
from travelator.travel.times import TravelTimes
from travelator.travel.trips import LEAST_GAIN, TripList, list_trips

_SQUARE_TILE = (256, 256)  # so that it stays in the cache
_WIDE_TILE = (64, 32_768)  # on a graph, so that each tree serves many trips


class Means(NamedTuple):
    """Weighted means over all the trips."""

    after: float
    before: float
    share_riding: float


class Impossible(NamedTuple):
    """The weighted shares of trips that have no route."""

    after: float
    before: float | None  # None if the trips are too many to say


@dataclass(frozen=True, eq=False)
class Comparison:
    """What objectives take their values from. A time is infinite where trips are impossible.

    Among levels, the worst and the mean cover the trips that are possible, if there are any.
    """

    before: TravelTimes
    after: TravelTimes
    worst_before: float
    worst_after: float
    held_demand: HeldDemand | None  # None if the trips are on a cluster
    is_listable: bool  # whether they are few enough to time one by one
    deadline: float = math.inf  # for trips with none of their own
    is_tiled: bool = False  # whether the means are worked out even so, tile by tile

    @cached_property
    def trips(self) -> TripList:
        """Every trip. There must not be too many."""
        assert self.held_demand is not None
        return list_trips(self.held_demand, self.after, self.after.symmetric, self.deadline)

    @cached_property
    def times_after(self) -> Floats:
        """The time of each."""
        return self.trips.times(self.after)

    @cached_property
    def times_before(self) -> Floats:
        """The same without the new links."""
        return self.trips.times(self.before)

    def against(self, before: TravelTimes, worst_before: float) -> "Comparison":
        """The same links beside some others. The trips are not listed or timed again."""
        other = replace(self, before=before, worst_before=worst_before)
        if self.is_listable:
            vars(other).update(trips=self.trips, times_after=self.times_after)
        return other

    @cached_property
    def means(self) -> Means | None:
        """Every trip, timed afresh. None if there are too many."""
        if self.is_tiled and isinstance(self.held_demand, PairedDemand):
            return self._means_by_tiles(self.held_demand)
        if not (self.is_listable or self.is_tiled):
            return None
        trips = self.trips
        before = self.times_before
        after = self.times_after
        rides = after < before * (1 - LEAST_GAIN)
        return Means(
            self.mean(after, after), self.mean(before, before), min(trips.mean(rides), 1.0)
        )

    def mean(self, values: Floats | Mask, times: Floats) -> float:
        """Of one value for each trip. Among levels, only those that are possible count."""
        if self.after.metric.has_levels:
            return self.trips.mean_of_possible(values, times)
        return self.trips.mean(values)

    @cached_property
    def impossible(self) -> Impossible:
        """With no levels, the new links make every trip possible."""
        if self.after.metric.has_levels:
            return Impossible(self._lost(self.times_after), self._lost(self.times_before))
        if self.worst_before < math.inf:
            return Impossible(0.0, 0.0)
        if self.before.impossible:
            return Impossible(0.0, 1.0)
        return Impossible(0.0, self._lost(self.times_before) if self.is_listable else None)

    def _means_by_tiles(self, demand: PairedDemand) -> Means:
        def totals(tile: Tile) -> Floats:
            before = tile.times(self.before)
            after = self.after.by_riding(tile.origins[:, None], tile.destinations)
            np.minimum(after, before, out=after)
            rides = (after < before * (1 - LEAST_GAIN)).astype(float)
            return np.array([*map(tile.total, (after, before, rides)), tile.weights.sum()])

        symmetric = self.after.symmetric
        if isinstance(self.after.metric, Norm):
            sums = Tiles(demand, symmetric, _SQUARE_TILE).add_up(totals)
        else:  # a graph grows its trees on several cores, and keeps them for one thread
            is_wide = len(demand.origins) <= len(demand.destinations)
            shape = _WIDE_TILE if is_wide else _WIDE_TILE[::-1]
            sums = np.sum([totals(tile) for tile in Tiles(demand, symmetric, shape)], axis=0)
        after, before, riding, weight = sums.tolist()
        return Means(after / weight, before / weight, min(riding / weight, 1.0))

    def _lost(self, times: Floats) -> float:
        is_lost = times == math.inf
        return 1.0 if is_lost.all() else min(self.trips.mean(is_lost), 1.0)
