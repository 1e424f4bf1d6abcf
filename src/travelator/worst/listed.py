"""The worst of listed trips: one linear scan, spared whenever a trip seen earlier is slow enough."""

import math
from collections.abc import Callable

import numpy as np

from ..model.types import Indices
from .demand import Listed, Worst
from .ground import Norm
from .routes import Routes

_FEW = 4096  # up to this many trips, a scan is cheaper than a weaker answer
_COMPILED = 200_000
_KEPT = 512  # trips kept from each scan
_BLOCK = 1 << 15


def slow_rows(routes: Routes, trips: Listed, kept: int = _KEPT) -> Indices:
    """Rows that include the worst trip: the slowest of each block, which differ more than the top few."""
    starts, ends = trips.origins, trips.destinations
    if trips.size > _COMPILED and routes.ground == Norm(2) and starts.dtype.kind == "c":
        from .scans import block_worst

        rows = block_worst(routes, starts, ends)
    else:
        step = min(-(-trips.size // kept), _BLOCK)
        rows = np.arange(0, trips.size, step)
        stride = _BLOCK // step
        for first in range(0, len(rows), stride):
            span = slice(first * step, (first + stride) * step)
            times = routes.times(starts[span], ends[span])
            times = np.pad(times, (0, -len(times) % step), constant_values=-1)
            rows[first : first + stride] += times.reshape(-1, step).argmax(axis=1)
    return rows[np.argsort(-routes.times(starts[rows], ends[rows]), kind="stable")[:kept]]


def _worst(routes: Routes, trips: Listed) -> Worst:
    times = routes.times(trips.origins, trips.destinations)
    k = int(times.argmax())
    return Worst(float(times[k]), k, k, trips.origins[k].item(), trips.destinations[k].item())


class Pool:
    """A finder that remembers the slow trips of every pass of `scan`, which gives some rows and their trips."""

    def __init__(self, scan: Callable[[Routes], tuple[Indices, Listed]]) -> None:
        self._scan = scan
        self._rows = np.empty(0, np.intp)
        self._trips = Listed(np.empty(0), np.empty(0))

    def __call__(self, routes: Routes, enough: float = math.inf) -> Worst:
        exact = not len(self._rows) or (found := _worst(routes, self._trips)).time <= enough
        if exact:
            rows, trips = self._scan(routes)
            self._rows, kept = np.unique(np.concatenate([self._rows, rows]), return_index=True)
            self._trips = Listed(
                np.concatenate([self._trips.origins, trips.origins])[kept],
                np.concatenate([self._trips.destinations, trips.destinations])[kept],
            )
            found = _worst(routes, self._trips)
        row = int(self._rows[found.i])
        return found._replace(i=row, j=row, exact=exact)


def listed_finder(trips: Listed) -> Callable[..., Worst]:
    if trips.size <= _FEW:
        return lambda routes, enough=math.inf: _worst(routes, trips)

    def scan(routes: Routes) -> tuple[Indices, Listed]:
        rows = slow_rows(routes, trips)
        return rows, Listed(trips.origins[rows], trips.destinations[rows])

    return Pool(scan)
