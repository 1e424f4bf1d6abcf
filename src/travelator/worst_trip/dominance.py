"""The worst pair when every trip must ride one of k routes: the paper's divide and conquer.

Let on[r] be an origin's time until it alights from route r, and off[r] a destination's walk from
there. Route r is a pair's quickest just when, for every other route l,

    on[r] - on[l] <= off[l] - off[r].

So the worst pair of a route has the largest on[r] + off[r] among the pairs whose destination
dominates its origin in those k - 1 coordinates. All the subproblems of one depth are solved
together, in O(k n log^(k-1) n) overall.
"""

import numpy as np

from travelator.model.types import Floats, Indices, Mask, Points
from travelator.travel.times import TravelTimes
from travelator.worst_trip.slow_trip import SlowPair

# Without slack, rounding could make three near-ties beat each other in a circle and lose a pair.
_SLACK_IN_ULPS = 4


def slowest(times: TravelTimes, origins: Points, destinations: Points) -> SlowPair:
    """The worst pair."""
    walks = times.metric.walks
    on = np.array([walks(origins, route.board) + route.cost for route in times.routes])
    off = np.array([walks(route.alight, destinations) for route in times.routes])
    if len(times.routes) == 1:
        return SlowPair(int(on.argmax()), int(off.argmax()))

    slack = _SLACK_IN_ULPS * np.spacing(on.max() + off.max())
    worst = SlowPair(0, 0)
    time = -1.0
    for route in range(len(times.routes)):
        legs = np.concatenate([on[route], off[route]])
        coordinates = np.hstack([on[route] - on, off - off[route] + slack])
        search = _DominanceSearch(legs, np.delete(coordinates, route, axis=0), len(origins))
        time, worst = search.improve_on(time, worst)
    return worst


class _DominanceSearch:
    """The search for one route. Its items are the origins and then the destinations."""

    def __init__(self, legs: Floats, coordinates: Floats, origin_count: int) -> None:
        self._legs = legs
        self._origin_count = origin_count
        self._by_leg = np.argsort(legs)
        self._leg_ranks = _ranks(self._by_leg)
        # A stable sort puts an origin before a destination that ties with it, and so dominates it.
        self._ranks = [_ranks(np.argsort(column, kind="stable")) for column in coordinates]
        self._time = -1.0
        self._worst = SlowPair(0, 0)

    def improve_on(self, time: float, pair: SlowPair) -> tuple[float, SlowPair]:
        """The route's worst pair with its time, or the given ones if it is no slower."""
        self._time = time
        self._worst = pair
        items = np.arange(len(self._legs))
        self._search(items, groups=np.zeros_like(items), depth=0)
        return self._time, self._worst

    def _search(self, items: Indices, groups: Indices, depth: int) -> None:
        """In each group, origins precede destinations in all the coordinates before `depth`."""
        order = np.argsort(groups * len(self._legs) + self._ranks[depth][items])
        items = items[order]
        starts_a_group = np.diff(groups[order], prepend=-1) != 0
        starts = np.flatnonzero(starts_a_group)
        groups = np.cumsum(starts_a_group) - 1
        is_origin = items < self._origin_count
        if depth == len(self._ranks) - 1:
            self._sweep(items, groups, is_origin)
            return

        legs = self._legs[items]
        longest_on = np.maximum.reduceat(np.where(is_origin, legs, -np.inf), starts)
        longest_off = np.maximum.reduceat(np.where(is_origin, -np.inf, legs), starts)
        is_hopeful = (longest_on + longest_off > self._time)[groups]
        group_starts = starts[groups]
        positions = np.arange(len(items)) - group_starts
        for digit in reversed(range(int(positions.max()).bit_length())):
            # An origin in the lower half of a block precedes each destination in its upper half.
            in_lower_half = (positions >> digit) & 1 == 0
            kept = np.flatnonzero(is_hopeful & (in_lower_half == is_origin))
            if len(kept):
                blocks = group_starts[kept] + (positions[kept] >> (digit + 1))
                self._search(items[kept], blocks, depth + 1)

    def _sweep(self, items: Indices, groups: Indices, is_origin: Mask) -> None:
        """In the last coordinate, pair each destination with the slowest origin before it."""
        size = len(self._legs)
        # A later group's keys are all higher, so one running maximum serves every group.
        keys = np.where(is_origin, groups * size + self._leg_ranks[items], -1)
        slowest_so_far = np.maximum.accumulate(keys)
        follows_an_origin = np.flatnonzero(~is_origin & (slowest_so_far >= groups * size))
        if not len(follows_an_origin):
            return
        origins = self._by_leg[slowest_so_far[follows_an_origin] % size]
        destinations = items[follows_an_origin]
        times = self._legs[origins] + self._legs[destinations]
        top = times.argmax()
        if times[top] > self._time:
            self._time = times[top]
            self._worst = SlowPair(int(origins[top]), int(destinations[top]) - self._origin_count)


def _ranks(order: Indices) -> Indices:
    ranks = np.empty_like(order)
    ranks[order] = np.arange(len(order))
    return ranks
