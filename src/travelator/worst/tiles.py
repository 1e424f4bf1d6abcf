"""The worst pair among a few thousand places, in NumPy alone.

A trip's time changes by no more than its ends move. So the times between the centres of small tiles, plus the
tiles' radii, rule out nearly all pairs.
"""

import math

import numpy as np

from ..model.types import Floats, Indices, Points
from .ground import Ground
from .routes import Routes

_WHOLE = 100  # up to this many places, one matrix is quickest
_BLOCK = 1 << 15  # pairs worked out at once


def halve(points: Points, depth: int) -> Indices:
    """Rows of the points in 2**depth equal tiles, in k-d order. A few rows repeat, to fill the tiles."""
    size = -(-len(points) >> depth) << depth
    rows: Indices = np.arange(size) * len(points) // size
    for level in range(depth):
        rows = rows.reshape(1 << level, -1)
        x, y = points.real[rows], points.imag[rows]
        keys = np.where((np.ptp(x, axis=1) >= np.ptp(y, axis=1))[:, None], x, y)
        rows = np.take_along_axis(rows, keys.argpartition(keys.shape[1] // 2, axis=1), axis=1)
    return rows.reshape(1 << depth, -1)


class Tiles:
    """Places in tiles, each with a centre that is one of its places."""

    def __init__(self, points: Points, ground: Ground) -> None:
        self.rows = halve(points, min(math.ceil(math.log2(len(points)) / 2 + 0.7), len(points).bit_length() - 1))
        self.points = points[self.rows]
        middle = np.abs(self.points - self.points.mean(axis=1, keepdims=True)).argmin(axis=1)
        self.centre_rows = self.rows[np.arange(len(middle)), middle]
        self.centres = points[self.centre_rows]
        self.radii = ground.walk(self.centres[:, None], self.points).max(axis=1)


def slowest_pair(routes: Routes, origins: Points, destinations: Points) -> tuple[int, int]:
    """By one matrix of times."""
    return divmod(int(routes.times(origins[:, None], destinations).argmax()), len(destinations))


class TileSearch:
    def __init__(self, origins: Points, destinations: Points, ground: Ground) -> None:
        self.sides = origins, destinations
        self.whole = len(origins) * len(destinations) <= _WHOLE**2
        if not self.whole:
            self.origins = Tiles(origins, ground)
            self.destinations = self.origins if destinations is origins else Tiles(destinations, ground)

    def __call__(self, routes: Routes, enough: float) -> tuple[int, int, bool]:
        if self.whole:
            return *slowest_pair(routes, *self.sides), True
        a, b = self.origins, self.destinations
        times = routes.times(a.centres[:, None], b.centres)
        p, q = divmod(int(times.argmax()), len(b.centres))
        best, i, j = times[p, q], a.centre_rows[p], b.centre_rows[q]
        bounds = times + a.radii[:, None] + b.radii
        ps, qs = np.nonzero(np.triu(bounds > best) if a is b and routes.symmetric else bounds > best)
        order = np.argsort(-bounds[ps, qs], kind="stable")
        step = max(1, _BLOCK // 4 // (a.rows.shape[1] * b.rows.shape[1]))
        for start in range(0, len(order), step):
            p_block, q_block = ps[order[start : start + step]], qs[order[start : start + step]]
            if bounds[p_block[0], q_block[0]] <= best:
                break
            if best > enough and start >= 8 * step:
                return int(i), int(j), False
            block = routes.times(a.points[p_block][:, :, None], b.points[q_block][:, None, :])
            k, u, v = np.unravel_index(block.argmax(), block.shape)
            if block[k, u, v] > best:
                best, i, j = block[k, u, v], a.rows[p_block[k], u], b.rows[q_block[k], v]
        return int(i), int(j), True


def worst_of_each(routes: Routes, places: Points, others: Points, leaving: bool) -> Floats:
    """The time of each place's worst trip to the others, or from them if it is not `leaving`."""

    def times(mine: Points, theirs: Points) -> Floats:
        matrix: Floats = routes.times(mine[:, None], theirs) if leaving else routes.times(theirs, mine[:, None])
        return matrix

    a, b = Tiles(places, routes.ground), Tiles(others, routes.ground)
    worst = np.empty(len(places))
    for rows, points, radius, coarse in zip(a.rows, a.points, a.radii, times(a.centres, b.centres), strict=True):
        live = np.flatnonzero(coarse + b.radii + radius >= coarse.max() - radius)
        fine = times(points, b.centres[live])
        live = live[(fine + b.radii[live] >= fine.max(axis=1, keepdims=True)).any(axis=0)]
        worst[rows] = times(points, b.points[live].ravel()).max(axis=1)
    return worst
