"""Which straight lines cross no wall. Importing this module imports Numba."""

from typing import NamedTuple

import numpy as np

from travelator.compiled import in_threads, kernel, read_only
from travelator.model.types import Mask, Points

_STARTS_IN_A_TASK = 64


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


@kernel()
def _strike_out_blocked(
    starts: Points, ends: Points, tails: Points, heads: Points, clear: Mask
) -> None:
    for i in range(len(starts)):
        last = 0  # the wall that blocked the previous line is likely to block this one
        for j in range(len(ends)):
            if not clear[i, j]:
                continue
            if _crosses(starts[i], ends[j], tails[last], heads[last]):
                clear[i, j] = False
                continue
            for wall in range(len(tails)):
                if _crosses(starts[i], ends[j], tails[wall], heads[wall]):
                    clear[i, j] = False
                    last = wall
                    break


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
