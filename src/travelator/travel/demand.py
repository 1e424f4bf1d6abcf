"""Demand in local terms: listed trips, origins to all or the nearest destinations, or a cluster."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple, TypeAlias

import numpy as np

from travelator.model.results import TripLabels
from travelator.model.types import Floats, Indices, Mask, Points
from travelator.travel.times import TravelTimes

MOST_LISTED = 5_000_000  # trips that may be written out one by one
MOST_TILED = 400_000_000  # pairs of places that may be timed tile by tile
TIMED_AT_ONCE = 1 << 16


class TripRows(NamedTuple):
    """Every trip, as a row of the origins and a row of the destinations.

    The weights sum to 1, less the share of any idle trips.
    """

    origins: Indices
    destinations: Indices
    weights: Floats


class ListedDemand(NamedTuple):
    """From each row of the origins to the same row of the destinations."""

    origins: Points
    destinations: Points
    weights: Floats | None = None
    idle_weight: float = 0.0  # of trips that were left out because they take no time
    deadlines: Floats | None = None  # if each trip has its own

    @property
    def size(self) -> int:
        """The number of trips."""
        return len(self.origins)

    def trip_rows(self, symmetric: bool) -> TripRows:
        """Every trip, whether or not times are `symmetric`."""
        rows = np.arange(self.size)
        weights = np.ones(self.size) if self.weights is None else self.weights
        heaviest = weights.max()  # scaled by it, the sum cannot overflow
        weights = weights / heaviest
        return TripRows(rows, rows, weights / (weights.sum() + self.idle_weight / heaviest))


class PairedDemand(NamedTuple):
    """From every origin to every destination."""

    origins: Points
    destinations: Points
    all_pairs: bool = False  # then the two are the same array, and no place travels to itself
    origin_weights: Floats | None = None
    destination_weights: Floats | None = None
    levels: Indices | None = None  # numbered from 0; only places on different ones make a trip

    @property
    def size(self) -> int:
        """The number of trips, if a trip and its return count as one."""
        count = len(self.origins)
        if self.all_pairs:
            return count * (count - 1) // 2
        return count * len(self.destinations)

    def trip_rows(self, symmetric: bool) -> TripRows:
        """Every trip. Among all pairs with `symmetric` times, one direction stands for both."""
        is_trip = np.ones((len(self.origins), len(self.destinations)), dtype=bool)
        if self.all_pairs:
            is_trip = self.are_trips(slice(None), slice(None), symmetric)
        origins, destinations = np.nonzero(is_trip)
        at_origins, at_destinations = self.place_weights()
        weights = at_origins[origins] * at_destinations[destinations]
        return TripRows(origins, destinations, weights / weights.sum())

    def place_weights(self) -> tuple[Floats, Floats]:
        """Those of the origins, and of the destinations. The heaviest of each is 1."""
        return (
            _relative(self.origin_weights, len(self.origins)),
            _relative(self.destination_weights, len(self.destinations)),
        )

    def are_trips(self, origins: slice, destinations: slice, symmetric: bool) -> Mask:
        """Among all pairs, which of some origins and some destinations make a trip."""
        levels = np.arange(len(self.origins)) if self.levels is None else self.levels
        compare = np.less if symmetric else np.not_equal
        is_trip: Mask = compare(levels[origins, None], levels[destinations])
        return is_trip

    def level_splits(self, symmetric: bool) -> Iterator[tuple[Indices, Indices]]:
        """Sets of origins and destinations whose products are just the trips between levels.

        Two different levels differ in some binary digit, so there is one split for each digit.
        """
        assert self.levels is not None
        for digit in range(int(self.levels.max()).bit_length()):
            digits = (self.levels >> digit) & 1
            zeros = np.flatnonzero(digits == 0)
            ones = np.flatnonzero(digits == 1)
            yield zeros, ones
            if not symmetric:
                yield ones, zeros


class NearestDemand(NamedTuple):
    """From each origin to whichever destination is quickest, so the trips depend on the links."""

    origins: Points
    destinations: Points
    weights: Floats | None = None  # of the origins

    @property
    def size(self) -> int:
        """The number of trips."""
        return len(self.origins)

    def destination_rows(self, times: TravelTimes) -> Indices:
        """Where each origin goes."""
        step = max(1, TIMED_AT_ONCE // len(self.destinations))
        rows = []
        for first in range(0, self.size, step):
            trips = times.of_trips(self.origins[first : first + step, None], self.destinations)
            rows.append(trips.argmin(axis=1))
        return np.concatenate(rows)

    def listed(self, times: TravelTimes) -> ListedDemand:
        """The trips that are made."""
        destinations = self.destinations[self.destination_rows(times)]
        return ListedDemand(self.origins, destinations, self.weights)


class SlowRows(NamedTuple):
    """What one pass over listed trips brings back: a few rows that include the worst trip."""

    rows: Indices
    trips: ListedDemand
    labels: Mapping[int, TripLabels]  # by row, for trips whose places are not at hand


class RemoteDemand(NamedTuple):
    """Listed trips that stay on a cluster. One call of `scan` is one pass over them."""

    scan: Callable[[TravelTimes], SlowRows]
    size: int


FixedDemand: TypeAlias = ListedDemand | PairedDemand  # the same trips under any links
HeldDemand: TypeAlias = FixedDemand | NearestDemand  # in this process's memory
LocalDemand: TypeAlias = HeldDemand | RemoteDemand


def rows_of_trips(demand: HeldDemand, times: TravelTimes, symmetric: bool) -> TripRows:
    """As `trip_rows`, also for trips to whichever destination is the quickest under these times."""
    if not isinstance(demand, NearestDemand):
        return demand.trip_rows(symmetric)
    rows = ListedDemand(demand.origins, demand.origins, demand.weights).trip_rows(symmetric)
    return rows._replace(destinations=demand.destination_rows(times))


def _relative(weights: Floats | None, count: int) -> Floats:
    if weights is None:
        return np.ones(count)
    relative: Floats = weights / weights.max()
    return relative
