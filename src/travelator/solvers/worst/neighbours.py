"""The places next to two marks on a line, in one compiled pass."""

import math
from typing import TypeAlias

import numpy as np

from travelator.compiled import kernel, read_only
from travelator.model.runs import in_threads, share_rows
from travelator.model.types import Floats

_Gap: TypeAlias = tuple[float, float]  # the places below and above a mark, with none between

_BLOCK = 256  # places; nearly every block misses both gaps, which vector instructions see at once


def neighbours(places: Floats, first: float, second: float) -> list[float]:
    """For each of two marks, the last place at or before it and the first place after it."""
    places = read_only(places, np.float64)
    shares = share_rows(len(places))
    gaps = np.array(in_threads(lambda share: _gaps_at(places[share], first, second), shares))
    below = gaps[:, :, 0].max(axis=0).tolist()  # the axes are (share, mark, side)
    above = gaps[:, :, 1].min(axis=0).tolist()
    return [below[0], above[0], below[1], above[1]]


@kernel()
def _gaps_at(places: Floats, first: float, second: float) -> tuple[_Gap, _Gap]:
    first_gap = second_gap = (-math.inf, math.inf)
    for start in range(0, len(places), _BLOCK):
        block = places[start : start + _BLOCK]
        first_gap = _narrowed(first_gap, first, block)
        second_gap = _narrowed(second_gap, second, block)
    return first_gap, second_gap


@kernel(inline=True)
def _narrowed(gap: _Gap, mark: float, places: Floats) -> _Gap:
    below, above = gap
    inside = 0
    for k in range(len(places)):
        inside += (below < places[k]) & (places[k] < above)
    if inside:
        for place in places:
            if place <= mark:
                below = max(below, place)
            else:
                above = min(above, place)
    return below, above
