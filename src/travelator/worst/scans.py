"""Compiled single passes over large arrays."""

import math

import numpy as np

from ..model.types import Floats, Indices, Points
from .compiled import frozen, in_threads, kernel, spans
from .routes import Routes

_BLOCK = 1024
_LANES = 64


@kernel(inline=True)
def _length(step: complex) -> float:
    return math.sqrt(step.real * step.real + step.imag * step.imag)


@kernel()
def _block_worst(starts: Points, ends: Points, routes: tuple[Points, Points, Floats, bool, float]) -> Indices:
    board, alight, costs, direct, _ = routes
    worst, times = np.empty(-(-len(starts) // _BLOCK), np.intp), np.empty(_BLOCK)
    for block in range(len(worst)):
        s, t = starts[block * _BLOCK : (block + 1) * _BLOCK], ends[block * _BLOCK : (block + 1) * _BLOCK]
        for k in range(len(s)):
            times[k] = _length(s[k] - t[k]) if direct else math.inf
        for r in range(len(costs)):
            on, off, cost = board[r], alight[r], costs[r]
            for k in range(len(s)):
                times[k] = min(times[k], _length(s[k] - on) + cost + _length(t[k] - off))
        best, most = 0, times[0]
        for k in range(len(s)):
            if times[k] > most:
                best, most = k, times[k]
        worst[block] = block * _BLOCK + best
    return worst


def block_worst(routes: Routes, starts: Points, ends: Points) -> Indices:
    """The slowest listed trip in each block of rows, in the Euclidean plane."""
    starts, ends, packed = frozen(starts), frozen(ends), routes.packed()
    parts = spans(len(starts), _BLOCK)
    return np.concatenate(in_threads(lambda s: _block_worst(starts[s], ends[s], packed) + s.start, parts))


@kernel()
def _neighbours(places: Floats, first: float, second: float) -> Floats:
    lanes = np.full((4, _LANES), -math.inf)  # the values above are kept negated
    below_first, above_first, below_second, above_second = lanes[0], lanes[1], lanes[2], lanes[3]
    for start in range(0, len(places), _LANES):
        block = places[start : start + _LANES]
        for k in range(len(block)):
            x = block[k]
            below_first[k] = max(below_first[k], x if x <= first else -math.inf)
            above_first[k] = max(above_first[k], -math.inf if x <= first else -x)
            below_second[k] = max(below_second[k], x if x <= second else -math.inf)
            above_second[k] = max(above_second[k], -math.inf if x <= second else -x)
    return lanes


def neighbours(places: Floats, first: float, second: float) -> Floats:
    """For each of two marks on a line, the last place at or before it and the first place after it."""
    places = frozen(places, np.float64)
    lanes = in_threads(lambda rows: _neighbours(places[rows], first, second), spans(len(places)))
    found: Floats = np.max(lanes, axis=(0, 2)) * (1, -1, 1, -1)
    return found
