"""Millions of places in a grid of cells, of which only some are awake: copied out for a search.

Two passes give each place its cell. The places are never sorted, or copied as a whole.
"""

import math
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from travelator.compiled import in_threads, kernel, read_only, share_rows
from travelator.model.arrays import sample_step, to_xy
from travelator.model.types import TINY, Floats, Indices, Mask, Points
from travelator.travel.metric import Metric

DEPTH = 8  # at depth d the grid has 2**d cells a side
_SIDE = 1 << DEPTH
_MARGIN = 1 + 1e-9  # keeps the last place inside the grid, and each place within its cell's radius
_SCOUTS = 2048  # places that are awake from the start
_MOST_IN_A_THIN_CELL = 32
_LANES = 64  # running minima side by side, for vector instructions
_BLOCK = 2048  # places whose cells are still in the cache when they are counted


class Cells(NamedTuple):
    """Some cells of one depth, by column and row. It can index a mask of that depth."""

    x: Indices
    y: Indices


class Grid:
    """One side of a demand.

    Attributes:
        awake: the places that a search must look at.
        awake_rows: their rows.
        asleep: for each cell, whether it holds places that have not been woken.
        occupied: at each depth, whether each cell holds any place.
    """

    def __init__(self, points: Points, metric: Metric) -> None:
        self._points = read_only(points)
        self._shares = share_rows(len(points))
        self._corner, extent = self._measure()
        self._cell_size = extent * _MARGIN / _SIDE
        self._cell_radius = metric.walk(0j, self._cell_size / 2) * _MARGIN
        self._rounding = 8 * math.ulp(abs(self._corner) + abs(extent))
        self._cell_of = np.empty(len(points), np.uint16)
        self._counts_by_share = in_threads(self._assign_cells, self._shares)

        counts = reduce(np.add, self._counts_by_share).reshape(_SIDE, _SIDE)
        self.asleep = counts > 0
        self.occupied = at_every_depth(self.asleep.copy())
        self.awake_rows = np.arange(0, len(points), sample_step(len(points), _SCOUTS))
        self.awake = self._points[self.awake_rows]
        # Worst trips mostly end in the thin cells of the outline. Waking them now saves rounds.
        self.wake(_outline(self.asleep) & (counts <= _MOST_IN_A_THIN_CELL))

    def centres(self, cells: Cells, depth: int) -> Points:
        """The centres of some cells of that depth."""
        x = (cells.x + 0.5) * self._cell_size.real
        y = (cells.y + 0.5) * self._cell_size.imag
        centres: Points = self._corner + (1 << (DEPTH - depth)) * (x + 1j * y)
        return centres

    def radius(self, depth: int) -> float:
        """How far a place can lie from the centre of its cell of that depth."""
        return (1 << (DEPTH - depth)) * self._cell_radius + self._rounding

    def wake(self, cells: Mask) -> bool:
        """Wake the places under a mask of any depth. Say whether any were asleep."""
        scale = _SIDE // len(cells)
        waking = cells.repeat(scale, axis=0).repeat(scale, axis=1) & self.asleep
        if not waking.any():
            return False
        is_waking = waking.ravel()

        def copy_out(number: int) -> tuple[Indices, Points]:
            share = self._shares[number]
            count = int(self._counts_by_share[number][is_waking].sum())
            rows = _rows_in_cells(self._cell_of[share], is_waking, count, share.start)
            return rows, self._points.take(rows)

        rows, points = zip(*in_threads(copy_out, range(len(self._shares))), strict=True)
        self.awake_rows = np.concatenate([self.awake_rows, *rows])
        self.awake = np.concatenate([self.awake, *points])
        self.asleep &= ~waking
        return True

    def _measure(self) -> tuple[complex, complex]:
        """The south-west corner of the places' box, and its width and height."""

        def box_of(share: slice) -> tuple[float, float, float, float]:
            return _box_of(to_xy(self._points[share]).reshape(-1))

        west, east, south, north = np.array(in_threads(box_of, self._shares)).T
        corner = complex(west.min(), south.min())
        return corner, complex(east.max(), north.max()) - corner

    def _assign_cells(self, share: slice) -> NDArray[np.uint32]:
        scale = complex(_inverse(self._cell_size.real), _inverse(self._cell_size.imag))
        return _write_cells(self._points[share], self._corner, scale, self._cell_of[share])


def at_every_depth(mask: Mask) -> list[Mask]:
    """A mask of the finest cells at each depth, from 0. A cell is set if any under it is."""
    masks = [mask]
    while len(mask) > 1:
        mask = mask[::2] | mask[1::2]
        mask = mask[:, ::2] | mask[:, 1::2]
        masks.insert(0, mask)
    return masks


def _inverse(size: float) -> float:
    return 1 / size if size > TINY else 0


def _outline(occupied: Mask) -> Mask:
    """The first and the last occupied cell of each row and of each column."""
    outline = np.zeros_like(occupied)
    each = np.arange(_SIDE)
    outline[occupied.argmax(axis=0), each] = True
    outline[_SIDE - 1 - occupied[::-1].argmax(axis=0), each] = True
    outline[each, occupied.argmax(axis=1)] = True
    outline[each, _SIDE - 1 - occupied[:, ::-1].argmax(axis=1)] = True
    return outline


@kernel()
def _box_of(coordinates: Floats) -> tuple[float, float, float, float]:
    """West, east, south and north. x and y alternate, so even lanes see x and odd lanes y."""
    lows = np.full(_LANES, math.inf)
    highs = np.full(_LANES, -math.inf)
    for start in range(0, len(coordinates), _LANES):
        block = coordinates[start : start + _LANES]
        for lane in range(len(block)):
            lows[lane] = min(lows[lane], block[lane])
            highs[lane] = max(highs[lane], block[lane])

    west = south = math.inf
    east = north = -math.inf
    for lane in range(0, _LANES, 2):
        west = min(west, lows[lane])
        east = max(east, highs[lane])
        south = min(south, lows[lane + 1])
        north = max(north, highs[lane + 1])
    return west, east, south, north


@kernel()
def _write_cells(
    points: Points, corner: complex, scale: complex, cell_of: NDArray[np.uint16]
) -> NDArray[np.uint32]:
    """Write each point's cell, and count the points in each."""
    counts = np.zeros(_SIDE * _SIDE, np.uint32)
    for start in range(0, len(points), _BLOCK):
        block = points[start : start + _BLOCK]
        cells = cell_of[start : start + _BLOCK]
        for k in range(len(block)):
            x = np.int32((block[k].real - corner.real) * scale.real)
            y = np.int32((block[k].imag - corner.imag) * scale.imag)
            cells[k] = x * _SIDE + y
        for cell in cells:
            counts[cell] += 1
    return counts


@kernel()
def _rows_in_cells(cell_of: NDArray[np.uint16], wanted: Mask, count: int, first: int) -> Indices:
    rows = np.empty(count, np.intp)
    found = 0
    for k in range(len(cell_of)):
        if wanted[cell_of[k]]:
            rows[found] = first + k
            found += 1
    return rows
