"""Choose the search that finds a demand's worst trip fastest, and never lets it go quadratic."""

import math

from ..model.types import Points
from . import dominance, line
from .demand import Finder, Journeys, Listed, Pairs, PairSearch, Partitioned, Worst
from .ground import Ground, Norm
from .listed import Pool, listed_finder
from .routes import Routes
from .tiles import TileSearch

SMALL = 10_000  # up to this many places on each side, Numba is not imported
_GRIDDED = 100_000
_BUDGET = 50  # box work for each place, in pairs: about what the guaranteed searches cost
_MOST_ROUTES = 5  # for the dominance search, whose cost grows as log n to this power


def disks_apply(routes: Routes) -> bool:
    return routes.ground == Norm(2) and routes.direct and len(routes.rides) <= 1


class _GuardedBoxes:
    """The box search: first on the rim, then on all, until it has spent what a guaranteed search would cost."""

    def __init__(self, origins: Points, destinations: Points) -> None:
        from .boxes import BoxTree, rim
        from .compiled import frozen

        self._origins, self._destinations, same = origins, destinations, destinations is origins
        self._rims = [rows[rows >= 0] for rows in (rim(frozen(side)) for side in (origins, destinations)[same:])]
        rims = [side[rows] for side, rows in zip((origins, destinations), self._rims, strict=False)]
        self._rim, self._all = BoxTree(rims[0], rims[-1]), BoxTree(origins, destinations)

    def __call__(self, routes: Routes, enough: float) -> tuple[int, int, bool]:
        from . import disks

        origins, destinations = self._origins, self._destinations
        i, j, _ = self._rim.search(routes)
        pair = int(self._rims[0][i]), int(self._rims[-1][j])
        if (time := float(routes.times(origins[pair[0]], destinations[pair[1]]))) > enough:
            return *pair, False
        size, budget = len(origins) + len(destinations), math.inf
        if disks_apply(routes):
            budget = _BUDGET * size
        elif not routes.direct and len(routes.routes) <= _MOST_ROUTES:
            budget = _BUDGET * size * math.log2(size) ** (len(routes.routes) - 2)
        i, j, complete = self._all.search(routes, time, budget + 1e5)
        pair = pair if i < 0 else (i, j)
        if complete:
            return *pair, True
        if routes.direct:
            return *disks.slowest(routes, origins, destinations, pair), True
        return *dominance.slowest(routes, origins, destinations), True


def _in_the_plane(origins: Points, destinations: Points, ground: Ground) -> PairSearch:
    size = max(len(origins), len(destinations))
    if size <= SMALL:
        return TileSearch(origins, destinations, ground)
    if size <= _GRIDDED:
        return _GuardedBoxes(origins, destinations)
    from .cells import CellSearch

    return CellSearch(origins, destinations, ground, _GuardedBoxes)


def _pair_search(origins: Points, destinations: Points, ground: Ground, method: str) -> PairSearch:
    general: list[PairSearch] = []  # built when first needed

    def search(routes: Routes, enough: float) -> tuple[int, int, bool]:
        if routes.impossible:
            return 0, 0, True
        if method == "disks":
            from . import disks

            return *disks.slowest(routes, origins, destinations, (0, 0)), True
        if not routes.direct and (method == "dominance" or len(routes.routes) == 1):
            return *dominance.slowest(routes, origins, destinations), True
        if not isinstance(ground, Norm):
            from .graph import slowest_between

            return slowest_between(routes, origins, destinations, enough)
        on_line = origins.dtype.kind == "f" and destinations is origins
        once = enough == math.inf or len(origins) <= SMALL or not routes.routes  # a search is quicker on boxes
        if on_line and once and routes.direct and routes.symmetric and len(routes.rides) <= 1:
            return *line.slowest(routes, origins), True
        if not general:
            general.append(_in_the_plane(origins, destinations, ground))
        return general[0](routes, enough)

    return search


def _across_levels(demand: Pairs, ground: Ground, method: str) -> PairSearch:
    points = demand.origins
    parts = [(a, b, _pair_search(points[a], points[b], ground, method)) for a, b in demand.splits(False)]

    def search(routes: Routes, enough: float) -> tuple[int, int, bool]:
        found = []
        for starts, ends, part in parts[:: 2 if routes.symmetric else 1]:
            i, j, exact = part(routes, enough)
            found.append((int(starts[i]), int(ends[j]), exact))
        i, j, _ = max(found, key=lambda pair: routes.times(points[pair[0]], points[pair[1]]))
        return i, j, all(exact for _, _, exact in found)

    return search


def finder_for(demand: Journeys, ground: Ground, method: str = "auto") -> Finder:
    """A finder that keeps what it learns between queries. It serves one thread."""
    search: PairSearch
    if isinstance(demand, Partitioned):
        return Pool(demand.scan)
    if isinstance(demand, Listed):
        if isinstance(ground, Norm):
            return listed_finder(demand)
        from .graph import slowest_listed

        def search(routes: Routes, enough: float) -> tuple[int, int, bool]:
            return slowest_listed(routes, demand, enough)

    elif demand.levels is None:
        search = _pair_search(demand.origins, demand.destinations, ground, method)
    else:
        search = _across_levels(demand, ground, method)

    def find(routes: Routes, enough: float = math.inf) -> Worst:
        i, j, exact = search(routes, enough)
        start, end = demand.origins[i].item(), demand.destinations[j].item()
        return Worst(float(routes.times(start, end)), i, j, start, end, exact)

    return find


def decide(routes: Routes, origins: Points, destinations: Points, time: float) -> tuple[int, int] | None:
    """The decision for one link in the Euclidean plane: a pair slower than `time`, or None."""
    if routes.direct:
        from .disks import witness

        return witness(routes, origins, destinations, time)
    i, j = dominance.slowest(routes, origins, destinations)
    return (i, j) if routes.times(origins[i], destinations[j]) > time else None
