"""Walking on a graph, and its worst trip without a matrix of all pairs. Points are node numbers."""

import math
from collections import OrderedDict
from typing import Any

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from ..model.types import Floats, Indices, Point, Points
from .demand import Listed
from .routes import Routes

CACHED = 50_000_000  # distances kept in shortest-path trees


class Graph:
    """Nodes at `positions`, joined by straight edges that are walked both ways."""

    def __init__(self, positions: Points, edges: Indices, lengths: Floats) -> None:
        self.positions = positions
        size = len(positions)
        tails, heads = np.concatenate([edges, edges[:, ::-1]]).T
        lengths = np.concatenate([lengths, lengths])
        order = np.lexsort((lengths, tails * size + heads))
        order = order[np.diff((tails * size + heads)[order], prepend=-1) != 0]  # the shortest of parallel edges
        starts = np.searchsorted(tails[order], np.arange(size + 1)).astype(np.int32)
        self._matrix = csr_array((lengths[order], heads[order].astype(np.int32), starts), shape=(size, size))
        self._trees: OrderedDict[int, Floats] = OrderedDict()

    def parts(self) -> Indices:
        """For each node, the number of its connected part."""
        return connected_components(self._matrix, directed=False)[1].astype(np.intp)

    def _tree(self, source: int) -> Floats:
        tree = self._trees.pop(source, None)
        self._trees[source] = tree = dijkstra(self._matrix, indices=[source])[0] if tree is None else tree
        if len(self._trees) > max(CACHED // len(self.positions), 8):
            self._trees.popitem(last=False)
        return tree

    def walk(self, start: Any, end: Any) -> Any:
        start, end = sorted((np.asarray(start), np.asarray(end)), key=np.size)
        if start.ndim == 0:
            return self._tree(int(start))[end]
        sources, which = np.unique(start, return_inverse=True)
        if len(sources) * len(self.positions) <= CACHED:
            trees = np.array([self._tree(source) for source in sources.tolist()]).reshape(-1, len(self.positions))
            return trees[which.reshape(start.shape), end]
        start, end = np.broadcast_arrays(start, end)
        lengths = np.empty(start.shape)
        for source in sources.tolist():
            lengths[start == source] = self._tree(source)[end[start == source]]
        return lengths

    def span(self, start: Any, end: Any) -> Any:
        return np.abs(self.positions[end] - self.positions[start])

    def position(self, points: Any) -> Any:
        return self.positions[points]

    def path(self, start: Point, end: Point) -> Points:
        onward = dijkstra(self._matrix, indices=[int(end)], return_predecessors=True)[1][0]
        nodes = [int(start)]
        while onward[nodes[-1]] >= 0:
            nodes.append(int(onward[nodes[-1]]))
        path = self.positions[nodes]
        return np.concatenate([path[:1], path[1:][np.diff(path) != 0][:-1], path[-1:]])


def _detour(routes: Routes, nodes: Indices, landmark: int) -> Any:
    """A time to the landmark that, added to any trip from it, is no less than the same trip from each node."""
    free = routes.optional()
    return (free if free.symmetric else Routes(routes.ground)).times(landmark, nodes)


def slowest_between(routes: Routes, origins: Indices, destinations: Indices, enough: float) -> tuple[int, int, bool]:
    """Bound each origin's worst trip through landmarks, after Takes and Kosters (2011).

    Landmarks alternate between the origin with the highest bound, which may raise the answer, and the one that
    seems most central, which lowers the most bounds.
    """
    upper, lower = np.full(len(origins), math.inf), np.zeros(len(origins))
    tried = np.zeros(len(origins), dtype=bool)
    mutual = destinations is origins and routes.symmetric
    best, pair = -1.0, (0, 0)
    for turn in range(2 * len(origins) + 1):
        if upper.max() <= best:
            break
        if best > enough and turn >= 4:
            return *pair, False
        far = turn % 2 == 0 or turn < 3 or tried.all()
        i = int(upper.argmax() if far else np.where(tried, math.inf, lower).argmin())
        times = routes.times(origins[i], destinations)
        worst = float(times.max())
        if worst > best:
            best, pair = worst, (i, int(times.argmax()))
        if worst == math.inf:
            break
        detour = _detour(routes, origins, int(origins[i]))
        # A place that is ruled out as an origin is ruled out as a destination too.
        reach = times.max(where=upper > best, initial=0) if mutual else worst
        upper = np.minimum(upper, detour + reach)
        lower = np.maximum(lower, np.maximum(detour, worst - detour))
        upper[i], tried[i] = -1, True
    return *pair, True


def slowest_listed(routes: Routes, trips: Listed, enough: float) -> tuple[int, int, bool]:
    """The same for listed trips: each landmark bounds every trip by the way through it."""
    upper, best, row = np.full(trips.size, math.inf), -1.0, 0
    for turn in range(trips.size):
        if upper.max() <= best:
            break
        if best > enough and turn >= 4:
            return row, row, False
        landmark = int(trips.origins[upper.argmax()])
        times = routes.times(landmark, trips.destinations)
        own = np.where(trips.origins == landmark, times, -1)
        if own.max() > best:
            best, row = float(own.max()), int(own.argmax())
        upper = np.minimum(upper, _detour(routes, trips.origins, landmark) + times)
    return row, row, True
