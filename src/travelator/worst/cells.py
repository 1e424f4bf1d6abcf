"""A grid in front of the box search, so that millions of places are never copied or sorted.

Two passes give each place its cell. A query runs on the places that are awake, then wakes the cells that could
hold a slower trip, and runs again.
"""

import math
from collections.abc import Callable
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from ..model.types import Floats, Indices, Mask, Points, to_xy
from .compiled import frozen, in_threads, kernel, spans
from .demand import PairSearch
from .ground import Ground
from .routes import Routes

_DEPTH = 8
_SIDE = 1 << _DEPTH
_FIRST_DEPTH = 3
_MOST_PAIRS = 200_000  # of cells; past it, they are not refined further
_SCOUTS = 2048  # places that are awake from the start
_THIN = 32  # places in a cell
_LANES = 64


@kernel()
def _extremes(flat: Floats) -> tuple[float, float, float, float]:
    low, high = np.full(_LANES, math.inf), np.full(_LANES, -math.inf)
    for start in range(0, len(flat), _LANES):
        block = flat[start : start + _LANES]
        for k in range(len(block)):
            low[k], high[k] = min(low[k], block[k]), max(high[k], block[k])
    x0, x1, y0, y1 = math.inf, -math.inf, math.inf, -math.inf
    for k in range(0, _LANES, 2):
        x0, x1, y0, y1 = min(x0, low[k]), max(x1, high[k]), min(y0, low[k + 1]), max(y1, high[k + 1])
    return x0, x1, y0, y1


@kernel()
def _assign(points: Points, corner: complex, scale: complex, cells: NDArray[np.uint16]) -> NDArray[np.uint32]:
    """Write each point's cell, and count the points in each."""
    counts = np.zeros(_SIDE * _SIDE, np.uint32)
    for start in range(0, len(points), 2048):
        block, out = points[start : start + 2048], cells[start : start + 2048]
        for k in range(len(block)):
            x = np.int32((block[k].real - corner.real) * scale.real)
            out[k] = x * _SIDE + np.int32((block[k].imag - corner.imag) * scale.imag)
        for cell in out:
            counts[cell] += 1
    return counts


@kernel()
def _members(cells: NDArray[np.uint16], wanted: Mask, size: int, offset: int) -> Indices:
    rows, found = np.empty(size, np.intp), 0
    for k in range(len(cells)):
        if wanted[cells[k]]:
            rows[found] = k + offset
            found += 1
    return rows


class _Grid:
    def __init__(self, points: Points, ground: Ground) -> None:
        self.all = points = frozen(points)
        self._spans = spans(len(points))
        limits = np.array(in_threads(lambda rows: _extremes(to_xy(points[rows]).reshape(-1)), self._spans))
        self._corner = complex(limits[:, 0].min(), limits[:, 2].min())
        extent = complex(limits[:, 1].max(), limits[:, 3].max()) - self._corner
        self._cell = extent * (1 + 1e-9) / _SIDE  # the margin keeps the last point inside
        scale = complex(*(1 / side if side > 1e-300 else 0 for side in (self._cell.real, self._cell.imag)))
        self._cells = np.empty(len(points), np.uint16)
        self._counts = in_threads(
            lambda rows: _assign(points[rows], self._corner, scale, self._cells[rows]), self._spans
        )
        counts = reduce(np.add, self._counts).reshape(_SIDE, _SIDE)
        self.asleep = counts > 0
        self.occupied = _pyramid(self.asleep.copy())
        self._radius = float(ground.walk(0j, self._cell / 2)) * (1 + 1e-9)
        self._rounding = 8 * math.ulp(abs(self._corner) + abs(extent))
        self.rows = np.arange(0, len(points), 1 + len(points) // _SCOUTS)
        self.awake = points[self.rows]
        # Worst trips mostly end in the thin cells of the outline, and waking those at once saves rounds.
        outline, steps = np.zeros_like(self.asleep), np.arange(_SIDE)
        for axis in (0, 1):
            for ends in (self.asleep.argmax(axis), _SIDE - 1 - np.flip(self.asleep, axis).argmax(axis)):
                outline[(steps, ends) if axis else (ends, steps)] = True
        self.wake(outline & (counts <= _THIN))

    def centres(self, x: Indices, y: Indices, depth: int) -> tuple[Points, float]:
        """The centres of some cells of a coarser grid, and how far a place can lie from its cell's centre."""
        size = 1 << (_DEPTH - depth)
        centres = self._corner + size * ((x + 0.5) * self._cell.real + 1j * (y + 0.5) * self._cell.imag)
        return centres, size * self._radius + self._rounding

    def wake(self, live: Mask) -> bool:
        """Wake the places under the live cells of a grid of any depth. Say whether there were any."""
        size = _SIDE // len(live)
        wanted = (live.repeat(size, axis=0).repeat(size, axis=1) & self.asleep).ravel()
        if not wanted.any():
            return False

        def gather(part: int) -> tuple[Indices, Points]:
            span = self._spans[part]
            rows = _members(self._cells[span], wanted, int(self._counts[part][wanted].sum()), span.start)
            return rows, self.all.take(rows)

        rows, points = zip(*in_threads(gather, range(len(self._spans))), strict=True)
        self.rows, self.awake = np.concatenate([self.rows, *rows]), np.concatenate([self.awake, *points])
        self.asleep &= ~wanted.reshape(_SIDE, _SIDE)
        return True


def _pyramid(mask: Mask) -> list[Mask]:
    """The mask at every depth, coarsest first."""
    masks = [mask]
    while len(mask) > 1:
        mask = mask[::2] | mask[1::2]
        mask = mask[:, ::2] | mask[:, 1::2]
        masks.insert(0, mask)
    return masks


class CellSearch:
    def __init__(
        self, origins: Points, destinations: Points, ground: Ground, inner: Callable[[Points, Points], PairSearch]
    ) -> None:
        self._a = _Grid(origins, ground)
        self._b = self._a if destinations is origins else _Grid(destinations, ground)
        self._make = inner
        self._inner = inner(self._a.awake, self._b.awake)

    def __call__(self, routes: Routes, enough: float) -> tuple[int, int, bool]:
        a, b = self._a, self._b
        i, j, exact = self._inner(routes, enough)
        time = float(routes.times(a.awake[i], b.awake[j]))
        if time > enough:
            return int(a.rows[i]), int(b.rows[j]), False
        live_a, live_b = self._live(routes, time)
        if a.wake(live_a | live_b) if a is b else a.wake(live_a) | b.wake(live_b):
            self._inner = self._make(a.awake, b.awake)
            i, j, exact = self._inner(routes, enough)
        return int(a.rows[i]), int(b.rows[j]), exact

    def _live(self, routes: Routes, known: float) -> tuple[Mask, Mask]:
        """The cells of each side that may hold a trip slower than `known` with an end that is asleep."""
        a, b = self._a, self._b
        asleep_a = _pyramid(a.asleep)
        asleep_b = asleep_a if a is b else _pyramid(b.asleep)
        depth, step = _FIRST_DEPTH, np.arange(1 << 2 * _FIRST_DEPTH)[None]
        ax, ay = bx, by = np.divmod(step, 1 << depth)
        while True:  # each row holds the cells under one pair of parents
            (starts, radius_a), (ends, radius_b) = a.centres(ax, ay, depth), b.centres(bx, by, depth)
            real = a.occupied[depth][ax, ay][:, :, None] & b.occupied[depth][bx, by][:, None]
            real &= asleep_a[depth][ax, ay][:, :, None] | asleep_b[depth][bx, by][:, None]
            if a is b and routes.symmetric:  # under one parent, each pair is there twice
                twins = (ax[:, 0] == bx[:, 0]) & (ay[:, 0] == by[:, 0])
                real[twins] = np.triu(real[twins])
            reach = radius_a + radius_b
            if routes.direct:  # the walk alone rules out most pairs, at a third of the cost
                real &= routes.ground.walk(starts[:, :, None], ends[:, None]) >= known - reach
            k, u, v = np.nonzero(real)
            times = routes.times(starts[k, u], ends[k, v])
            known = max(known, times.max(initial=0) - reach)
            k, u, v = (index[times >= known - reach] for index in (k, u, v))
            ax, ay, bx, by = ax[k, u], ay[k, u], bx[k, v], by[k, v]
            if depth == _DEPTH or not 0 < len(k) <= _MOST_PAIRS:
                break
            depth += 1
            ax, bx = (2 * x[:, None] + np.array([0, 0, 1, 1]) for x in (ax, bx))
            ay, by = (2 * y[:, None] + np.array([0, 1, 0, 1]) for y in (ay, by))
        live_a, live_b = np.zeros((2, 1 << depth, 1 << depth), dtype=bool)
        live_a[ax, ay] = live_b[bx, by] = True
        return live_a, live_b
