"""Choose the search that finds a demand's worst trip fastest."""

import math
from functools import cached_property, partial
from typing import Literal, TypeAlias

from travelator.model.errors import InputError
from travelator.model.types import Points
from travelator.travel.demand import (
    HeldDemand,
    ListedDemand,
    LocalDemand,
    NearestDemand,
    PairedDemand,
    RemoteDemand,
)
from travelator.travel.metric import Metric
from travelator.travel.norm import Norm
from travelator.travel.times import TravelTimes
from travelator.worst_trip import dominance, guaranteed, landmarks, line
from travelator.worst_trip.listed import Pool, listed_finder
from travelator.worst_trip.matrix import MatrixSearch
from travelator.worst_trip.patches import PatchSearch
from travelator.worst_trip.possible import time_each_trip, worst_possible
from travelator.worst_trip.slow_trip import Finder, PairSearch, SlowPair, SlowTrip

Method: TypeAlias = Literal["auto", "disks", "dominance"]

_MOST_PAIRS_FOR_A_MATRIX = 100 * 100
# Sizes are of the larger side.
MOST_FOR_PATCHES = 10_000  # up to this many places, Numba is not even imported
_MOST_FOR_BOXES = 100_000


def checked_method(name: str, demand: LocalDemand, times: TravelTimes) -> Method:
    """The method of that name, provided that it can serve."""
    is_paired_in_plane = isinstance(demand, PairedDemand) and isinstance(times.metric, Norm)
    match name:
        case "auto":
            return "auto"
        case "disks":
            if is_paired_in_plane and guaranteed.disks_apply(times):
                return "disks"
            raise InputError(
                "The method disks is for sets of places and one optional link in the Euclidean "
                "plane."
            )
        case "dominance":
            if is_paired_in_plane and not times.can_walk:
                return "dominance"
            raise InputError(
                "The method dominance is for sets of places in the plane and mandatory links."
            )
    raise InputError(f"Unknown method {name!r} for the worst trip. Use auto, disks or dominance.")


def finder_for(demand: LocalDemand, metric: Metric, method: Method = "auto") -> Finder:
    """The quickest finder for this demand."""
    if isinstance(demand, RemoteDemand):
        return Pool(demand.scan)

    if metric.has_levels:
        return partial(worst_possible, demand)

    search: PairSearch
    if isinstance(demand, NearestDemand):
        search = partial(_slowest_to_nearest, demand)
    elif isinstance(demand, ListedDemand):
        if isinstance(metric, Norm):
            return listed_finder(demand)
        search = partial(landmarks.slowest_listed, demand)
    elif demand.levels is None:
        search = _BetweenSets(demand.origins, demand.destinations, metric, method)
    else:
        search = _AcrossLevels(demand, metric, method)
    return partial(_find_trip, demand, search)


def all_trips_within(
    limit: float, demand: LocalDemand, times: TravelTimes, method: Method = "auto"
) -> bool:
    """Whether no trip takes longer than `limit`."""
    if times.metric.has_levels and not isinstance(demand, RemoteDemand):
        _, durations = time_each_trip(demand, times)
        return bool(durations.max() <= limit)
    if isinstance(demand, PairedDemand) and guaranteed.disks_apply(times) and limit < math.inf:
        is_large = max(len(demand.origins), len(demand.destinations)) > MOST_FOR_PATCHES
        if is_large or method == "disks":
            late = guaranteed.late_pair(times, demand.origins, demand.destinations, limit)
            return late is None
    find_worst = finder_for(demand, times.metric, method)
    return find_worst(times, limit).time <= limit


def _find_trip(
    demand: HeldDemand, search: PairSearch, times: TravelTimes, enough: float = math.inf
) -> SlowTrip:
    origin, destination, is_worst = search(times, enough)
    start = demand.origins[origin].item()
    end = demand.destinations[destination].item()
    return SlowTrip(times.of_trip(start, end), origin, destination, start, end, is_worst)


def _slowest_to_nearest(demand: NearestDemand, times: TravelTimes, enough: float) -> SlowPair:
    rows = demand.destination_rows(times)
    origin = int(times.of_trips(demand.origins, demand.destinations[rows]).argmax())
    return SlowPair(origin, int(rows[origin]))


class _BetweenSets:
    """Every origin to every destination. Which search is best depends on the links, too."""

    def __init__(
        self, origins: Points, destinations: Points, metric: Metric, method: Method
    ) -> None:
        self._origins = origins
        self._destinations = destinations
        self._metric = metric
        self._method = method

    def __call__(self, times: TravelTimes, enough: float) -> SlowPair:
        origins = self._origins
        destinations = self._destinations
        if times.impossible:
            return SlowPair(0, 0)
        if self._method == "disks":
            return guaranteed.slowest(times, origins, destinations, known=SlowPair(0, 0))
        if not times.can_walk and (self._method == "dominance" or len(times.routes) == 1):
            return dominance.slowest(times, origins, destinations)
        if not isinstance(self._metric, Norm):
            return landmarks.slowest_between(times, origins, destinations, enough)
        if self._suits_the_line_search(times, enough):
            return line.slowest(times, origins)
        return self._general_search(times, enough)

    def _suits_the_line_search(self, times: TravelTimes, enough: float) -> bool:
        all_pairs_on_line = self._origins.dtype.kind == "f" and self._destinations is self._origins
        if not all_pairs_on_line:
            return False
        one_plain_link = times.can_walk and times.symmetric and len(times.links) <= 1
        # It sorts the places at each call. A solver calls often, and is better served by boxes.
        is_one_off = enough == math.inf or not times.routes
        is_cheap = is_one_off or len(self._origins) <= MOST_FOR_PATCHES
        return one_plain_link and is_cheap

    @cached_property
    def _general_search(self) -> PairSearch:
        if len(self._origins) * len(self._destinations) <= _MOST_PAIRS_FOR_A_MATRIX:
            return MatrixSearch(self._origins, self._destinations, self._metric)
        size = max(len(self._origins), len(self._destinations))
        if size <= MOST_FOR_PATCHES:
            return PatchSearch(self._origins, self._destinations, self._metric)

        from travelator.worst_trip.cells import CellSearch
        from travelator.worst_trip.guarded import GuardedBoxSearch

        if size <= _MOST_FOR_BOXES:
            return GuardedBoxSearch(self._origins, self._destinations)
        return CellSearch(self._origins, self._destinations, self._metric, GuardedBoxSearch)


class _AcrossLevels:
    """Every two places on different levels: one search for each split of the levels in two."""

    def __init__(self, demand: PairedDemand, metric: Metric, method: Method) -> None:
        self._points = demand.origins
        self._splits = []
        for origins, destinations in demand.level_splits(symmetric=False):
            search = _BetweenSets(self._points[origins], self._points[destinations], metric, method)
            self._splits.append((origins, destinations, search))

    def __call__(self, times: TravelTimes, enough: float) -> SlowPair:
        splits = self._splits
        if times.symmetric:
            splits = splits[::2]  # each of the others is the one before it, reversed

        found = []
        for origins, destinations, search in splits:
            origin, destination, is_worst = search(times, enough)
            found.append(SlowPair(int(origins[origin]), int(destinations[destination]), is_worst))

        def time_of(pair: SlowPair) -> float:
            return times.of_trip(self._points[pair.origin], self._points[pair.destination])

        slowest = max(found, key=time_of)
        return slowest._replace(is_worst=all(pair.is_worst for pair in found))
