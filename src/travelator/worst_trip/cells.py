"""The worst pair among millions of places: a grid in front of another search.

The inner search runs on the places that are awake. Then the cells that could hold a slower trip
are woken, and it runs once more.
"""

from collections.abc import Callable

from travelator.model.types import Points
from travelator.travel.metric import Metric
from travelator.travel.times import TravelTimes
from travelator.worst_trip.boxes import BoxTree
from travelator.worst_trip.grid import Grid
from travelator.worst_trip.slow_trip import PairSearch, SlowPair


class CellSearch:
    """`make_inner` builds the search for the origins and the destinations that are awake."""

    def __init__(
        self,
        origins: Points,
        destinations: Points,
        metric: Metric,
        make_inner: Callable[[Points, Points], PairSearch],
    ) -> None:
        self._origins = Grid(origins, metric)
        self._destinations = self._origins
        if destinations is not origins:
            self._destinations = Grid(destinations, metric)
        self._centres = BoxTree(self._origins.centres, self._destinations.centres)
        self._make_inner = make_inner
        self._inner = make_inner(self._origins.awake, self._destinations.awake)

    def __call__(self, times: TravelTimes, enough: float) -> SlowPair:
        origins = self._origins
        destinations = self._destinations
        pair = self._inner(times, enough)
        time = times.of_trip(origins.awake[pair.origin], destinations.awake[pair.destination])
        if time > enough:
            pair = pair._replace(is_worst=False)
        elif self._wake_slower_than(time, times):
            self._inner = self._make_inner(origins.awake, destinations.awake)
            pair = self._inner(times, enough)
        origin = int(origins.awake_rows[pair.origin])
        destination = int(destinations.awake_rows[pair.destination])
        return SlowPair(origin, destination, pair.is_worst)

    def _wake_slower_than(self, known: float, times: TravelTimes) -> bool:
        """Wake every place that may end a trip slower than `known`. Say whether any was asleep."""
        origins = self._origins
        destinations = self._destinations
        # A trip between two cells takes the time between their centres, give or take `reach`.
        reach = origins.radius + destinations.radius
        slowest, _ = self._centres.search(times)
        assert slowest is not None
        start = origins.centres[slowest.origin]
        end = destinations.centres[slowest.destination]
        known = max(known, times.of_trip(start, end) - reach)

        origin_cells, destination_cells = self._centres.ends_slower_than(known - reach, times)
        if destinations is origins:
            return origins.wake(origin_cells | destination_cells)
        woke_origins = origins.wake(origin_cells)
        woke_destinations = destinations.wake(destination_cells)
        return woke_origins or woke_destinations
