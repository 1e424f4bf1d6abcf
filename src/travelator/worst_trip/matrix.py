"""The worst pair among a few places, by timing them all."""


from travelator.model.types import Points
from travelator.travel.metric import Metric
from travelator.travel.times import TravelTimes
from travelator.worst_trip.slow_trip import SlowPair


class MatrixSearch:
    """The walks are worked out once, for any number of calls."""

    def __init__(self, origins: Points, destinations: Points, metric: Metric) -> None:
        self._origins = origins[:, None]
        self._destinations = destinations
        self._walks = metric.walks(self._origins, destinations)

    def __call__(self, times: TravelTimes, enough: float) -> SlowPair:
        trips = times.of_trips(self._origins, self._destinations, self._walks)
        origin, destination = divmod(int(trips.argmax()), len(self._destinations))
        return SlowPair(origin, destination)
