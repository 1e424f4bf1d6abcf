"""Millions of places in a grid of cells, of which only some are awake: copied out for a search.

One pass gives each place its cell. The places are never sorted, or copied as a whole.
"""

import math
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from travelator.compiled import kernel, read_only
from travelator.model.arrays import bounding_box, to_xy
from travelator.model.runs import in_threads, share_rows
from travelator.model.types import TINY, Floats, Indices, Mask, Points
from travelator.travel.metric import Metric

_SIDE = 256  # so that a cell's column and row are a byte each
_INNER_SIDE = _SIDE - 2  # the outermost cells are a frame, which catches places outside the box
_MARGIN = 1 + 1e-9  # keeps each place within its cell's radius
_SAMPLED = 16_384  # places, from which the box is guessed
_SCOUTS = 2048  # of those, which are awake from the start
_FEW_SAMPLED = 64
_NO_ROW = 1 << 62
_BLOCK = 1024  # places whose cells are still in the cache when they are noted


class Grid:
    """One side of a demand. Only the cells that hold places count.

    Attributes:
        awake: the places that a search must look at.
        awake_rows: their rows.
        centres: of the cells.
        radius: how far a place can lie from the centre of its cell.
        asleep: for each cell, whether it has yet to be woken.
    """

    def __init__(self, points: Points, metric: Metric) -> None:
        self._points = read_only(points)
        self._shares = share_rows(len(points))
        self._cell_of = np.empty(len(points), np.uint16)
        sampled = np.random.default_rng(0).integers(len(points), size=_SAMPLED)
        xy = to_xy(self._points)
        if not self._lay_over(_guess_box(xy[sampled])):
            self._lay_over(bounding_box(xy))

        is_occupied = self._first_rows < len(points)
        self._cells = np.flatnonzero(is_occupied).astype(np.uint16)
        columns, rows = self._cells.view(np.uint8).reshape(-1, 2).T
        x, y = self._corner[:, None] + (np.arange(_SIDE) - 0.5) * self._cell_size[:, None]
        self.centres = x.take(columns) + (1j * y).take(rows)
        self.radius = metric.walk(0j, complex(*self._cell_size) / 2) * _MARGIN + self._rounding
        self.asleep = np.ones(len(self._cells), dtype=bool)
        # Worst trips mostly end on the outline. A place from each of its cells saves rounds.
        on_outline = self._first_rows[_outline(is_occupied)]
        self.awake_rows = np.concatenate([sampled[:_SCOUTS], on_outline])
        self.awake = self._points[self.awake_rows]

    def wake(self, cells: Mask) -> bool:
        """Wake the places in some cells. Say whether any were asleep."""
        waking = cells & self.asleep
        if not waking.any():
            return False
        is_waking = np.zeros(_SIDE * _SIDE, dtype=bool)
        is_waking[self._cells[waking]] = True

        def copy_out(share: slice) -> tuple[Indices, Points]:
            rows = share.start + _rows_in_cells(self._cell_of[share], is_waking)
            return rows, self._points.take(rows)

        rows, points = zip(*in_threads(copy_out, self._shares), strict=True)
        self.awake_rows = np.concatenate([self.awake_rows, *rows])
        self.awake = np.concatenate([self.awake, *points])
        self.asleep &= ~waking
        return True

    def _lay_over(self, box: Floats) -> bool:
        """Give each place its cell in a grid over this box. Say whether the box holds them all."""
        self._rounding = 16 * math.ulp(float(np.abs(box).max())) + TINY
        self._corner = box[0]
        self._cell_size = (box[1] - box[0]) * _MARGIN / _INNER_SIDE + self._rounding
        corners = np.tile(self._corner, _BLOCK)
        scales = np.tile(1 / self._cell_size, _BLOCK)

        def write_cells(share: slice) -> Indices:
            coordinates = to_xy(self._points[share]).reshape(-1)
            first_rows = _write_cells(coordinates, corners, scales, self._cell_of[share])
            first_rows += share.start
            return first_rows

        first_rows = reduce(np.minimum, in_threads(write_cells, self._shares))
        self._first_rows = first_rows.reshape(_SIDE, _SIDE)
        is_occupied = self._first_rows < len(self._points)
        return bool(is_occupied[1:-1, 1:-1].sum() == is_occupied.sum())


def _guess_box(sample: Floats) -> Floats:
    """A box that still grows with the sample will grow further, so it gets room for that."""
    box = bounding_box(sample)
    growth = np.abs(box - bounding_box(sample[:_FEW_SAMPLED])).sum(axis=0)
    room = 2 * growth + (box[1] - box[0]) / _SIDE
    return np.array([box[0] - room, box[1] + room])


def _outline(is_occupied: Mask) -> Mask:
    """The first and the last occupied cell of each row and of each column."""
    outline = np.zeros_like(is_occupied)
    each = np.arange(_SIDE)
    outline[is_occupied.argmax(axis=0), each] = True
    outline[_SIDE - 1 - is_occupied[::-1].argmax(axis=0), each] = True
    outline[each, is_occupied.argmax(axis=1)] = True
    outline[each, _SIDE - 1 - is_occupied[:, ::-1].argmax(axis=1)] = True
    return outline & is_occupied


@kernel()
def _write_cells(
    coordinates: Floats, corners: Floats, scales: Floats, cell_of: NDArray[np.uint16]
) -> Indices:
    """Write each place's cell, and give each cell's first row. x and y alternate throughout."""
    first_rows = np.full(_SIDE * _SIDE, _NO_ROW)
    columns_and_rows = cell_of.view(np.uint8)
    is_occupied = np.zeros(_SIDE * _SIDE, np.bool_)
    for first in range(0, len(cell_of), _BLOCK):
        block = coordinates[2 * first : 2 * (first + _BLOCK)]
        written = columns_and_rows[2 * first : 2 * (first + _BLOCK)]
        for k in range(len(block)):
            steps = 1 + (block[k] - corners[k]) * scales[k]
            written[k] = np.int32(min(max(steps, 0.0), _SIDE - 1.0))
        cells = cell_of[first : first + _BLOCK]
        for k in range(len(cells)):
            if not is_occupied[cells[k]]:  # unlike the rows, this table fits the cache
                is_occupied[cells[k]] = True
                first_rows[cells[k]] = first + k
    return first_rows


@kernel()
def _rows_in_cells(cell_of: NDArray[np.uint16], wanted: Mask) -> Indices:
    rows = np.empty(len(cell_of), np.intp)  # only the pages that are written take memory
    found = 0
    for k in range(len(cell_of)):
        if wanted[cell_of[k]]:
            rows[found] = k
            found += 1
    return rows[:found]
