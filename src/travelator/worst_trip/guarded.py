"""The box search with a guard: where it would go quadratic, a guaranteed search takes over."""

import math

from travelator.model.types import Points
from travelator.travel.times import TravelTimes
from travelator.worst_trip import guaranteed
from travelator.worst_trip.boxes import BoxTree, rim_of
from travelator.worst_trip.slow_trip import SlowPair

# Work is counted in pairs of places.
_WORK_FOR_EACH_PLACE = 50  # about what the guaranteed searches cost
_FREE_WORK = 1e5
_MOST_ROUTES_FOR_DOMINANCE = 5  # its cost grows as log n to this power


class GuardedBoxSearch:
    """Tries the rim first, then all the places, until it has spent what a guarantee would cost."""

    def __init__(self, origins: Points, destinations: Points) -> None:
        self._origins = origins
        self._destinations = destinations
        self._origin_rim = rim_of(origins)
        outer_origins = origins[self._origin_rim]
        if destinations is origins:
            self._destination_rim = self._origin_rim
            outer_destinations = outer_origins
        else:
            self._destination_rim = rim_of(destinations)
            outer_destinations = destinations[self._destination_rim]
        self._rim_tree = BoxTree(outer_origins, outer_destinations)
        self._whole_tree = BoxTree(origins, destinations)

    def __call__(self, times: TravelTimes, enough: float) -> SlowPair:
        on_rim, _ = self._rim_tree.search(times)
        assert on_rim is not None
        origin = int(self._origin_rim[on_rim.origin])
        destination = int(self._destination_rim[on_rim.destination])
        time = times.of_trip(self._origins[origin], self._destinations[destination])
        if time > enough:
            return SlowPair(origin, destination, is_worst=False)

        slower, is_complete = self._whole_tree.search(times, time, self._budget(times))
        slowest = slower or SlowPair(origin, destination)
        if is_complete:
            return slowest
        return guaranteed.slowest(times, self._origins, self._destinations, known=slowest)

    def _budget(self, times: TravelTimes) -> float:
        size = len(self._origins) + len(self._destinations)
        work = _WORK_FOR_EACH_PLACE * size
        if guaranteed.disks_apply(times):
            return work + _FREE_WORK
        if not times.can_walk and len(times.routes) <= _MOST_ROUTES_FOR_DOMINANCE:
            return work * math.log2(size) ** (len(times.routes) - 2) + _FREE_WORK
        return math.inf  # no guaranteed search applies
