"""Which straight lines cross no wall."""

import numpy as np

from ..model.types import Mask, Points
from ..worst.compiled import frozen, in_threads, kernel


@kernel(inline=True)
def _side(start: complex, end: complex, point: complex) -> bool:
    return (end.real - start.real) * (point.imag - start.imag) > (end.imag - start.imag) * (point.real - start.real)


@kernel(inline=True)
def _crosses(s: complex, t: complex, a: complex, b: complex) -> bool:
    # A wall's end that lies on the line counts for one side, so no line slips between two walls that meet.
    return (_side(s, t, a) != _side(s, t, b)) & (_side(a, b, s) != _side(a, b, t))


@kernel()
def _clear(starts: Points, ends: Points, tails: Points, heads: Points, wanted: Mask) -> None:
    for i in range(len(starts)):
        last = 0  # the wall that blocked the previous line is likely to block this one
        for j in range(len(ends)):
            if wanted[i, j] and _crosses(starts[i], ends[j], tails[last], heads[last]):
                wanted[i, j] = False
            for wall in range(len(tails) if wanted[i, j] else 0):
                if _crosses(starts[i], ends[j], tails[wall], heads[wall]):
                    wanted[i, j], last = False, wall
                    break


def in_sight(starts: Points, ends: Points, walls: tuple[Points, Points], wanted: Mask) -> Mask:
    """For each `wanted` pair of a start and an end, whether the line between them crosses no wall."""
    starts, ends, tails, heads = (frozen(points) for points in (starts, ends, *walls))
    clear = np.array(wanted, order="C")
    parts = [slice(k, k + 64) for k in range(0, len(starts), 64)] or [slice(0)]
    in_threads(lambda rows: _clear(starts[rows], ends, tails, heads, clear[rows]), parts)
    return clear
