"""Which straight lines keep their distance from corners. Importing this module imports Numba."""

import math

import numpy as np

from travelator.compiled import kernel, read_only
from travelator.model.runs import in_runs
from travelator.model.types import TINY, Floats, Mask, Points

_STARTS_IN_A_TASK = 64


def clear_of(starts: Points, ends: Points, corners: Points, clearance: float, wanted: Mask) -> Mask:
    """For each `wanted` pair of a start and an end, whether the line keeps off the corners."""
    starts = read_only(starts)
    ends = read_only(ends)
    corners = read_only(corners)
    clear = np.array(wanted, order="C")

    def check_from(rows: slice) -> None:
        _strike_out_grazing(starts[rows], ends, corners, clearance, clear[rows])

    in_runs(check_from, len(starts), _STARTS_IN_A_TASK)
    return clear


@kernel()
def _strike_out_grazing(
    starts: Points, ends: Points, corners: Points, clearance: float, clear: Mask
) -> None:
    x = np.empty(len(corners))
    y = np.empty(len(corners))
    for i in range(len(starts)):
        longest = 0.0
        for j in range(len(ends)):
            if clear[i, j]:
                longest = max(longest, abs(ends[j] - starts[i]))
        count = _within(corners, starts[i], longest + clearance, x, y)
        for j in range(len(ends)):
            if not clear[i, j]:
                continue
            step = ends[j] - starts[i]
            scale = 1 / max(step.real**2 + step.imag**2, TINY)
            least = math.inf
            for k in range(count):
                share = min(max((x[k] * step.real + y[k] * step.imag) * scale, 0.0), 1.0)
                gap = (x[k] - share * step.real) ** 2 + (y[k] - share * step.imag) ** 2
                least = min(least, gap)
            clear[i, j] = least >= clearance**2


@kernel()
def _within(corners: Points, start: complex, reach: float, x: Floats, y: Floats) -> int:
    """Write down the steps to the corners within reach, and give their number."""
    count = 0
    for corner in corners:
        step = corner - start
        if step.real**2 + step.imag**2 <= reach**2:
            x[count] = step.real
            y[count] = step.imag
            count += 1
    return count
