"""The paper's two searches, whose running time holds for any input: disks and dominance."""

from travelator.model.types import Points
from travelator.travel.norm import EUCLIDEAN
from travelator.travel.times import TravelTimes
from travelator.worst_trip import dominance
from travelator.worst_trip.slow_trip import SlowPair


def disks_apply(times: TravelTimes) -> bool:
    """Whether there is at most one link, which is optional, in the Euclidean plane."""
    return times.metric == EUCLIDEAN and times.can_walk and len(times.links) <= 1


def slowest(times: TravelTimes, origins: Points, destinations: Points, known: SlowPair) -> SlowPair:
    """The worst pair, if the disks apply or every trip must ride. `known` is any slow pair."""
    if not times.can_walk:
        return dominance.slowest(times, origins, destinations)
    from travelator.worst_trip import disks

    return disks.slowest(times, origins, destinations, known)


def late_pair(
    times: TravelTimes, origins: Points, destinations: Points, limit: float
) -> SlowPair | None:
    """The decision, on the same terms: a pair slower than `limit`, or None if there is none."""
    if times.can_walk:
        from travelator.worst_trip import disks

        return disks.late_pair(times, origins, destinations, limit)
    pair = dominance.slowest(times, origins, destinations)
    if times.of_trip(origins[pair.origin], destinations[pair.destination]) > limit:
        return pair
    return None
