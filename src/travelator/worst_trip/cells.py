"""The worst pair among millions of places: a grid in front of another search.

The inner search runs on the places that are awake. Then the cells that could hold a slower trip
are woken, and it runs once more.
"""

from collections.abc import Callable

import numpy as np

from travelator.model.types import Indices, Mask, Points
from travelator.travel.metric import Metric
from travelator.travel.times import TravelTimes
from travelator.worst_trip.grid import DEPTH, Cells, Grid, at_every_depth
from travelator.worst_trip.slow_trip import PairSearch, SlowPair

_FIRST_DEPTH = 3
_MOST_CELL_PAIRS = 200_000  # more than these are woken as they are, and not refined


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
        origin_cells, destination_cells = self._cells_slower_than(known, times)
        if self._destinations is self._origins:
            return self._origins.wake(origin_cells | destination_cells)
        woke_origins = self._origins.wake(origin_cells)
        woke_destinations = self._destinations.wake(destination_cells)
        return woke_origins or woke_destinations

    def _cells_slower_than(self, known: float, times: TravelTimes) -> tuple[Mask, Mask]:
        """The cells of each side that may hold a trip slower than `known` with an end asleep.

        Pairs of cells are refined depth by depth. `a` and `b` have the axes (pair of parents,
        child), and the masks of their pairs (pair of parents, child in a, child in b).
        """
        origins = self._origins
        destinations = self._destinations
        asleep_a = at_every_depth(origins.asleep)
        asleep_b = asleep_a if destinations is origins else at_every_depth(destinations.asleep)
        depth = _FIRST_DEPTH
        a = b = Cells(*np.divmod(np.arange(4**depth)[None], 2**depth))
        while True:
            wanted = (
                origins.occupied[depth][a][:, :, None] & destinations.occupied[depth][b][:, None]
            )
            wanted &= asleep_a[depth][a][:, :, None] | asleep_b[depth][b][:, None]
            if destinations is origins and times.symmetric:  # under one parent, pairs come twice
                same_parent = (a.x[:, 0] == b.x[:, 0]) & (a.y[:, 0] == b.y[:, 0])
                wanted[same_parent] = np.triu(wanted[same_parent])

            # A trip between two cells takes the time between their centres, give or take `reach`.
            starts = origins.centres(a, depth)
            ends = destinations.centres(b, depth)
            reach = origins.radius(depth) + destinations.radius(depth)
            if times.can_walk:  # the walk alone rules out most pairs, at a third of the cost
                wanted &= times.metric.walks(starts[:, :, None], ends[:, None]) >= known - reach
            parents, in_a, in_b = np.nonzero(wanted)
            between_centres = times.of_trips(starts[parents, in_a], ends[parents, in_b])
            known = max(known, between_centres.max(initial=0) - reach)
            is_slow = between_centres >= known - reach
            a = _pick(a, parents[is_slow], in_a[is_slow])
            b = _pick(b, parents[is_slow], in_b[is_slow])

            if depth == DEPTH or not 0 < len(a.x) <= _MOST_CELL_PAIRS:
                return _as_mask(a, depth), _as_mask(b, depth)
            depth += 1
            a = _children(a)
            b = _children(b)


def _pick(cells: Cells, parents: Indices, children: Indices) -> Cells:
    return Cells(cells.x[parents, children], cells.y[parents, children])


def _children(cells: Cells) -> Cells:
    x = 2 * cells.x[:, None] + np.array([0, 0, 1, 1])
    y = 2 * cells.y[:, None] + np.array([0, 1, 0, 1])
    return Cells(x, y)


def _as_mask(cells: Cells, depth: int) -> Mask:
    mask = np.zeros((2**depth, 2**depth), dtype=bool)
    mask[cells] = True
    return mask
