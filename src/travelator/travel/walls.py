"""Which straight lines cross no wall. Importing this module imports Numba.

Round each start, the walls are sorted into sectors. A line is tried only against its own sector's.
"""

import math
from typing import NamedTuple

import numpy as np

from travelator.compiled import in_threads, kernel, read_only
from travelator.model.types import TINY, Floats, Indices, Mask, Points

_STARTS_IN_A_TASK = 64
_SECTORS = 256


class Walls(NamedTuple):
    """Straight walls, each from a tail to a head."""

    tails: Points
    heads: Points


@kernel(inline=True)
def _is_left_of(start: complex, end: complex, point: complex) -> bool:
    line = end - start
    offset = point - start
    return line.real * offset.imag > line.imag * offset.real


@kernel(inline=True)
def _crosses(start: complex, end: complex, tail: complex, head: complex) -> bool:
    # A wall's end that lies on the line counts for one side, so no line slips between two walls
    # that meet. `&` spares the branch that `and` would cost.
    wall_straddles = _is_left_of(start, end, tail) != _is_left_of(start, end, head)
    line_straddles = _is_left_of(tail, head, start) != _is_left_of(tail, head, end)
    return wall_straddles & line_straddles


@kernel(inline=True)
def _sector_of(step: complex) -> int:
    """Sectors run anticlockwise. They are even on a diamond, which spares an arc tangent."""
    size = abs(step.real) + abs(step.imag)
    if size == 0:
        return 0
    quarter_turns = 1 - step.real / size
    if step.imag < 0:
        quarter_turns = 4 - quarter_turns
    return min(int(quarter_turns * (_SECTORS // 4)), _SECTORS - 1)


@kernel()
def _sort_into_sectors(
    start: complex, tails: Points, heads: Points, members: Indices, sizes: Indices
) -> None:
    """`members[sector, :sizes[sector]]` become the walls that reach into each sector."""
    sizes[:] = 0
    for wall in range(len(tails)):
        first = _sector_of(tails[wall] - start)
        last = _sector_of(heads[wall] - start)
        if not _is_left_of(start, tails[wall], heads[wall]):
            first, last = last, first
        span = (last - first) % _SECTORS + 3  # with one more on each side, for rounding
        if span > _SECTORS // 2:  # the start is all but on the wall
            span = _SECTORS
        for step in range(span):
            sector = (first - 1 + step) % _SECTORS
            members[sector, sizes[sector]] = wall
            sizes[sector] += 1


@kernel()
def _strike_out_blocked(
    starts: Points, ends: Points, tails: Points, heads: Points, clear: Mask
) -> None:
    members = np.empty((_SECTORS, len(tails)), dtype=np.intp)
    sizes = np.empty(_SECTORS, dtype=np.intp)
    for i in range(len(starts)):
        _sort_into_sectors(starts[i], tails, heads, members, sizes)
        last = 0  # the wall that blocked the previous line is likely to block this one
        for j in range(len(ends)):
            if not clear[i, j]:
                continue
            if _crosses(starts[i], ends[j], tails[last], heads[last]):
                clear[i, j] = False
                continue
            sector = _sector_of(ends[j] - starts[i])
            for member in range(sizes[sector]):
                wall = members[sector, member]
                if _crosses(starts[i], ends[j], tails[wall], heads[wall]):
                    clear[i, j] = False
                    last = wall
                    break


@kernel()
def _strike_out_grazing(
    starts: Points, ends: Points, x: Floats, y: Floats, clearance: float, clear: Mask
) -> None:
    for i in range(len(starts)):
        for j in range(len(ends)):
            if not clear[i, j]:
                continue
            step = ends[j] - starts[i]
            scale = 1 / max(step.real**2 + step.imag**2, TINY)
            least = math.inf
            for corner in range(len(x)):
                dx = x[corner] - starts[i].real
                dy = y[corner] - starts[i].imag
                share = min(max((dx * step.real + dy * step.imag) * scale, 0.0), 1.0)
                least = min(least, (dx - share * step.real) ** 2 + (dy - share * step.imag) ** 2)
            clear[i, j] = least >= clearance**2


def clear_of(starts: Points, ends: Points, corners: Points, clearance: float, wanted: Mask) -> Mask:
    """For each `wanted` pair of a start and an end, whether the line keeps off the corners."""
    starts = read_only(starts)
    ends = read_only(ends)
    x, y = corners.real.copy(), corners.imag.copy()
    clear = np.array(wanted, order="C")

    def check_from(first: int) -> None:
        rows = slice(first, first + _STARTS_IN_A_TASK)
        _strike_out_grazing(starts[rows], ends, x, y, clearance, clear[rows])

    in_threads(check_from, range(0, len(starts), _STARTS_IN_A_TASK))
    return clear


def in_sight(starts: Points, ends: Points, walls: Walls, wanted: Mask) -> Mask:
    """For each `wanted` pair of a start and an end, whether the line between crosses no wall."""
    starts = read_only(starts)
    ends = read_only(ends)
    tails = read_only(walls.tails)
    heads = read_only(walls.heads)
    clear = np.array(wanted, order="C")

    def check_from(first: int) -> None:
        rows = slice(first, first + _STARTS_IN_A_TASK)
        _strike_out_blocked(starts[rows], ends, tails, heads, clear[rows])

    in_threads(check_from, range(0, len(starts), _STARTS_IN_A_TASK))
    return clear
