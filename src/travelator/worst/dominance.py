"""The worst pair when every trip must ride one of k routes: the paper's divide and conquer.

Route r is a pair's quickest just when, for every other route l, on[r] - on[l] <= off[l] - off[r]. So the worst
pair of a route is the largest on[r] + off[r] among pairs where the destination dominates the origin in k - 1
coordinates. All the subproblems at one depth are solved together, in O(k n log^(k-1) n) overall.
"""

import numpy as np

from ..model.types import Floats, Indices, Points
from .routes import Routes


class _Route:
    """Origins are items 0 to `origins` - 1, and the destinations follow."""

    def __init__(self, values: Floats, coordinates: Floats, origins: int, best: float) -> None:
        self.values, self.origins, self.best = values, origins, best
        self.pair: tuple[int, int] | None = None
        self.by_value = np.argsort(values)
        self.value_rank = _ranks(self.by_value)
        # A stable sort puts an origin before a destination that ties with it, which then dominates it.
        self.ranks = [_ranks(np.argsort(column, kind="stable")) for column in coordinates]

    def search(self, items: Indices, groups: Indices, depth: int) -> None:
        """Within each group, origins already precede destinations in the coordinates before `depth`."""
        size = len(self.values)
        order = np.argsort(groups * size + self.ranks[depth][items])
        items, groups = items[order], groups[order]
        new = np.diff(groups, prepend=-1) != 0
        starts, groups = np.flatnonzero(new), np.cumsum(new) - 1
        red = items < self.origins
        if depth == len(self.ranks) - 1:
            slowest = np.maximum.accumulate(np.where(red, groups * size + self.value_rank[items], -1))
            blue = np.flatnonzero(~red & (slowest >= groups * size))
            reds, blues = self.by_value[slowest[blue] % size], items[blue]
            if len(blue) and (times := self.values[reds] + self.values[blues]).max() > self.best:
                k = times.argmax()
                self.best, self.pair = times[k], (int(reds[k]), int(blues[k]) - self.origins)
            return
        values = self.values[items]
        most = [np.maximum.reduceat(np.where(side, values, -np.inf), starts) for side in (red, ~red)]
        hopeful = (most[0] + most[1] > self.best)[groups]
        first = starts[groups]
        position = np.arange(len(items)) - first
        for digit in reversed(range(int(position.max()).bit_length())):
            # An origin in the lower half of a block precedes each destination in its upper half.
            kept = np.flatnonzero(hopeful & (((position >> digit) & 1) != red))
            if len(kept):
                self.search(items[kept], first[kept] + (position[kept] >> (digit + 1)), depth + 1)


def _ranks(order: Indices) -> Indices:
    ranks = np.empty_like(order)
    ranks[order] = np.arange(len(order))
    return ranks


def slowest(routes: Routes, origins: Points, destinations: Points) -> tuple[int, int]:
    walk = routes.ground.walk
    on = np.array([walk(origins, route.board) + route.cost for route in routes.routes])
    off = np.array([walk(route.alight, destinations) for route in routes.routes])
    if len(on) == 1:
        return int(on.argmax()), int(off.argmax())
    # Without slack, rounding could make three near-ties beat each other in a circle and lose a pair.
    slack = 4 * np.spacing(on.max() + off.max())
    best, pair, items = -1.0, (0, 0), np.arange(len(origins) + len(destinations))
    for r in range(len(on)):
        coordinates = np.delete(np.hstack([on[r] - on, off - off[r] + slack]), r, axis=0)
        route = _Route(np.concatenate([on[r], off[r]]), coordinates, len(origins), best)
        route.search(items, np.zeros_like(items), 0)
        best, pair = route.best, route.pair or pair
    return pair
