"""The places next to two marks on a line, in one compiled pass."""

import math

import numpy as np

from travelator.compiled import kernel, read_only
from travelator.model.runs import in_threads, share_rows
from travelator.model.types import Floats

_LANES = 64  # running maxima side by side, for vector instructions


def neighbours(places: Floats, first: float, second: float) -> list[float]:
    """For each of two marks, the last place at or before it and the first place after it."""
    places = read_only(places, np.float64)
    shares = share_rows(len(places))
    lanes = in_threads(lambda share: _by_lane(places[share], first, second), shares)
    below_first, above_first, below_second, above_second = np.max(lanes, axis=(0, 2)).tolist()
    return [below_first, -above_first, below_second, -above_second]


@kernel()
def _by_lane(places: Floats, first: float, second: float) -> Floats:
    """The places above a mark are negated, so that all four rows are maxima."""
    lanes = np.full((4, _LANES), -math.inf)
    below_first = lanes[0]
    above_first = lanes[1]
    below_second = lanes[2]
    above_second = lanes[3]
    for start in range(0, len(places), _LANES):
        block = places[start : start + _LANES]
        for k in range(len(block)):
            x = block[k]
            below_first[k] = max(below_first[k], x if x <= first else -math.inf)
            above_first[k] = max(above_first[k], -math.inf if x <= first else -x)
            below_second[k] = max(below_second[k], x if x <= second else -math.inf)
            above_second[k] = max(above_second[k], -math.inf if x <= second else -x)
    return lanes
