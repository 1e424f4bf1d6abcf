"""The worst of listed trips: one scan, which is spared when a trip seen earlier is slow enough."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from travelator.model.results import TripLabels
from travelator.model.types import Indices
from travelator.travel.demand import ListedDemand, SlowRows
from travelator.travel.norm import EUCLIDEAN
from travelator.travel.times import TravelTimes
from travelator.worst_trip.slow_trip import Finder, SlowTrip

MOST_WITHOUT_A_POOL = 4096  # up to this many trips, a scan is cheaper than a weaker answer
MOST_FOR_NUMPY = 200_000
_KEPT_FROM_A_SCAN = 512
_TIMED_AT_ONCE = 1 << 15


class Pool:
    """A finder that remembers the slow trips of every scan, and looks at those first."""

    def __init__(self, scan: Callable[[TravelTimes], SlowRows]) -> None:
        self._scan = scan
        self._rows = np.empty(0, np.intp)
        self._trips = ListedDemand(np.empty(0), np.empty(0))
        self._labels: dict[int, TripLabels] = {}

    def __call__(self, times: TravelTimes, enough: float = math.inf) -> SlowTrip:
        if len(self._rows):
            known = self._slowest_known(times)
            if known.time > enough:
                return known._replace(is_worst=False)
        self._remember(self._scan(times))
        return self._slowest_known(times)

    def _remember(self, found: SlowRows) -> None:
        rows = np.concatenate([self._rows, found.rows])
        origins = np.concatenate([self._trips.origins, found.trips.origins])
        destinations = np.concatenate([self._trips.destinations, found.trips.destinations])
        self._rows, distinct = np.unique(rows, return_index=True)
        self._trips = ListedDemand(origins[distinct], destinations[distinct])
        self._labels.update(found.labels)

    def _slowest_known(self, times: TravelTimes) -> SlowTrip:
        trip = _worst_of(self._trips, times)
        row = int(self._rows[trip.origin])
        return trip._replace(origin=row, destination=row, labels=self._labels.get(row))


def listed_finder(demand: ListedDemand) -> Finder:
    """The finder for trips in the plane that are held in memory."""
    if demand.size <= MOST_WITHOUT_A_POOL:
        return partial(_worst_of, demand)

    def scan(times: TravelTimes) -> SlowRows:
        rows = slow_rows(demand, times)
        return SlowRows(rows, ListedDemand(demand.origins[rows], demand.destinations[rows]), {})

    return Pool(scan)


def slow_rows(demand: ListedDemand, times: TravelTimes, most: int = _KEPT_FROM_A_SCAN) -> Indices:
    """Some rows that include the worst trip.

    They are the slowest of each block of rows, which differ more than the top few would.
    """
    in_euclidean_plane = times.metric == EUCLIDEAN and demand.origins.dtype.kind == "c"
    if demand.size > MOST_FOR_NUMPY and in_euclidean_plane:
        from travelator.worst_trip.scan import slowest_of_each_block

        rows = slowest_of_each_block(demand, times)
    else:
        block = min(math.ceil(demand.size / most), _TIMED_AT_ONCE)
        rows = _slowest_of_each_block(demand, times, block)
    trips = times.of_trips(demand.origins[rows], demand.destinations[rows])
    return rows[np.argsort(-trips, kind="stable")[:most]]


def _slowest_of_each_block(demand: ListedDemand, times: TravelTimes, block: int) -> Indices:
    rows = np.arange(0, demand.size, block)
    blocks_at_once = _TIMED_AT_ONCE // block
    for first in range(0, len(rows), blocks_at_once):
        last = first + blocks_at_once
        timed = slice(first * block, last * block)
        trips = times.of_trips(demand.origins[timed], demand.destinations[timed])
        trips = np.pad(trips, (0, -len(trips) % block), constant_values=-1)
        rows[first:last] += trips.reshape(-1, block).argmax(axis=1)
    return rows


def _worst_of(demand: ListedDemand, times: TravelTimes, enough: float = math.inf) -> SlowTrip:
    trips = times.of_trips(demand.origins, demand.destinations)
    row = int(trips.argmax())
    start = demand.origins[row].item()
    end = demand.destinations[row].item()
    return SlowTrip(float(trips[row]), row, row, start, end)
