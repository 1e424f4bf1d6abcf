"""The worst pair among a few places, by timing them all."""

import numpy as np

from travelator.model.types import Floats, Points
from travelator.travel.metric import Metric
from travelator.travel.times import TravelTimes
from travelator.worst_trip.slow_trip import SlowPair


class MatrixSearch:
    """The walks are worked out once, for any number of calls."""

    def __init__(self, origins: Points, destinations: Points, metric: Metric) -> None:
        self._origins = origins[:, None]
        self._destinations = destinations
        self._is_one_set = destinations is origins
        self._walks = metric.walks(self._origins, destinations)

    def __call__(self, times: TravelTimes, enough: float) -> SlowPair:
        has_one_link = len(times.links) == 1 and times.can_walk
        if self._is_one_set and times.symmetric and has_one_link:
            trips = self._by_one_link(times)
        else:
            trips = times.of_trips(self._origins, self._destinations, self._walks)
        origin, destination = divmod(int(trips.argmax()), len(self._destinations))
        return SlowPair(origin, destination)

    def _by_one_link(self, times: TravelTimes) -> Floats:
        """The usual case. A ride back is the ride there, from the other place."""
        (link,) = times.links
        walks = times.metric.walks
        there = walks(self._origins, link.a) + link.ride(times.metric)
        there = there + walks(link.b, self._destinations)
        trips: Floats = np.minimum(np.minimum(there, there.T), self._walks)
        return trips
