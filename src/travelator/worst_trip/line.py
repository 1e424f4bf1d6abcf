"""The worst pair on a line with one link, in O(n log n). The link may lie anywhere."""

from functools import partial

import numpy as np

from travelator.model.runs import in_threads
from travelator.model.types import Floats
from travelator.travel.times import TravelTimes
from travelator.worst_trip.slow_trip import SlowPair

_BLOCK = 1 << 14
_FEWEST_FOR_THREADS = 1 << 20


def slowest(times: TravelTimes, places: Floats) -> SlowPair:
    """The worst of all pairs.

    Going right from a start, the walk grows, while the way by the link shrinks up to the link's
    far end and then grows. So the worst trip from that start ends at the last place, or next to
    the point where the two ways take as long.
    """
    if not times.routes:
        return _end_to_end(places)
    route = times.routes[0]
    near, far = sorted((route.board.real, route.alight.real))
    order = np.argsort(places)
    starts = places[order]

    break_even = (starts + np.abs(starts - near) + route.cost + far) / 2
    after = np.searchsorted(starts, break_even)
    last = len(starts) - 1
    ends = np.clip([after - 1, after, np.full(len(starts), last)], 0, last)  # (choice, start)
    choice, start = divmod(int(times.of_trips(starts, starts[ends]).argmax()), len(starts))
    return SlowPair(int(order[start]), int(order[ends[choice, start]]))


def _end_to_end(places: Floats) -> SlowPair:
    picks = [np.minimum, np.maximum]
    side_by_side = in_threads if len(places) > _FEWEST_FOR_THREADS else map
    first, last = side_by_side(partial(_extreme_row, places), picks)
    return SlowPair(first, last)


def _extreme_row(places: Floats, pick: np.ufunc) -> int:
    """`argmin` or `argmax` by blocks, since NumPy's own would copy a read-only array."""
    by_block = pick.reduceat(places, np.arange(0, len(places), _BLOCK))
    extreme = pick.reduce(by_block)
    start = _BLOCK * int((by_block == extreme).argmax())
    return start + int((places[start : start + _BLOCK] == extreme).argmax())
