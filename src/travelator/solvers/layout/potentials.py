"""The kernels of the lower bound, which `bound.py` explains.

A trip's progress at x is (d(s, x) - d(x, t) + d(s, t)) / 2, which runs from 0 to d(s, t). That is
cut into equal stretches. `heights[trip, j]` is the potential where stretch j begins.

An elevator with more than two stops is granted the gains between every two of them.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from travelator.compiled import kernel
from travelator.model.runs import in_threads
from travelator.model.types import Floats, Indices, Singles
from travelator.solvers.layout.candidates import CandidateLinks
from travelator.solvers.layout.tables import Tables

STRETCHES = 32

_HEIGHTS = STRETCHES + 1
_START = np.float32(0)
_HALF_WAY = np.float32(STRETCHES / 2)
_FINISH = np.float32(STRETCHES)
_BLOCK = 128  # trips, whose potentials at nearby ends stay in the cache
_TASKS = 4  # however many threads there are, so that the sums are the same


class Crossings(NamedTuple):
    """What some links, each bought in part, do for each trip."""

    cover: Singles  # [trip, stretch]: the amount of the links that gain there
    gains: Floats


class _Block(NamedTuple):
    """Some trips, padded with idle ones to a whole block."""

    origins: NDArray[np.uint32]
    destinations: NDArray[np.uint32]
    scales: Singles  # stretches, for each unit of d(s, x) - d(x, t)
    heights: Singles  # flat


@kernel()
def _block_of(tables: Tables, heights: Singles, trips: Indices) -> _Block:
    origins = np.zeros(_BLOCK, dtype=np.uint32)
    destinations = np.zeros(_BLOCK, dtype=np.uint32)
    scales = np.zeros(_BLOCK, dtype=np.float32)
    flat = np.zeros(_BLOCK * _HEIGHTS, dtype=np.float32)
    for k, trip in enumerate(trips):
        origins[k] = tables.origins[trip]
        destinations[k] = tables.destinations[trip]
        scales[k] = STRETCHES / max(2 * tables.before[trip], 1e-30)
        for j in range(_HEIGHTS):
            flat[k * _HEIGHTS + j] = heights[trip, j]
    return _Block(origins, destinations, scales, flat)


@kernel(inline=True)
def _measure(tables: Tables, block: _Block, end: np.integer) -> tuple[Singles, Singles]:
    """At one end, the stretches that each trip has done, and its potential."""
    origins, destinations, scales, heights = block
    to_end = tables.to_ends[end]
    from_end = tables.from_ends[end]
    done = np.empty(_BLOCK, dtype=np.float32)
    potentials = np.empty(_BLOCK, dtype=np.float32)
    for k in range(_BLOCK):
        past_half = (to_end[origins[k]] - from_end[destinations[k]]) * scales[k]
        done[k] = min(max(past_half + _HALF_WAY, _START), _FINISH)
    for k in range(_BLOCK):
        stretch = min(np.int32(done[k]), np.int32(STRETCHES - 1))
        low = heights[np.uint32(k * _HEIGHTS + stretch)]
        high = heights[np.uint32(k * _HEIGHTS + stretch + 1)]
        potentials[k] = low + (done[k] - np.float32(stretch)) * (high - low)
    return done, potentials


@kernel(reorder_sums=True)
def _add_gains(
    links: CandidateLinks, on: int, off: int, potentials: Singles, weights: Singles, gains: Floats
) -> None:
    """Of one block of trips, between two of each link's stops."""
    for link in range(len(gains)):
        a = links.stops[link, on]
        b = links.stops[link, off]
        ride = links.rides[link, on, off]
        ride_back = links.rides[link, off, on]
        total = np.float32(0)
        for k in range(_BLOCK):
            rise = potentials[b, k] - potentials[a, k]
            total += weights[k] * max(max(rise - ride, -rise - ride_back), np.float32(0))
        gains[link] += total


@kernel()
def _sum_gains(
    tables: Tables, links: CandidateLinks, heights: Singles, weights: Singles, trips: Indices
) -> Floats:
    is_used = np.zeros(len(tables.to_ends), dtype=np.bool_)
    for stop in links.stops.ravel():
        is_used[stop] = True
    potentials = np.zeros((len(is_used), _BLOCK), dtype=np.float32)
    gains = np.zeros(len(links.costs))
    width = links.stops.shape[1]

    for first in range(0, len(trips), _BLOCK):
        own = trips[first : first + _BLOCK]
        block = _block_of(tables, heights, own)
        own_weights = np.zeros(_BLOCK, dtype=np.float32)
        for k in range(len(own)):
            own_weights[k] = weights[own[k]]
        for end in np.flatnonzero(is_used):
            _, at_end = _measure(tables, block, end)
            for k in range(_BLOCK):
                potentials[end, k] = at_end[k]

        for off in range(width):
            for on in range(off):
                _add_gains(links, on, off, potentials, own_weights, gains)
    return gains


@kernel()
def _cross(
    tables: Tables,
    links: CandidateLinks,
    amounts: Floats,
    heights: Singles,
    trips: Indices,
    crossings: Crossings,
) -> None:
    for first in range(0, len(trips), _BLOCK):
        own = trips[first : first + _BLOCK]
        block = _block_of(tables, heights, own)
        changes = np.zeros((_BLOCK, STRETCHES + 2))  # in the cover, from one stretch to the next
        for link, amount in enumerate(amounts):
            done_at_a, at_a = _measure(tables, block, links.stops[link, 0])
            done_at_b, at_b = _measure(tables, block, links.stops[link, -1])
            ride = links.rides[link, 0].min()
            ride_back = links.rides[link, :, 0].min()
            for k in range(len(own)):
                rise = at_b[k] - at_a[k]
                gain = max(rise - ride, -rise - ride_back)
                if gain <= 0:
                    continue
                crossings.gains[own[k]] += amount * gain
                on = min(done_at_a[k], done_at_b[k])
                off = max(done_at_a[k], done_at_b[k])
                changes[k, int(on)] += amount * (int(on) + 1 - on)
                changes[k, int(on) + 1] += amount * (on - int(on))
                changes[k, int(off)] -= amount * (int(off) + 1 - off)
                changes[k, int(off) + 1] -= amount * (off - int(off))
        for k, trip in enumerate(own):
            cover = 0.0
            for stretch in range(STRETCHES):
                cover += changes[k, stretch]
                crossings.cover[trip, stretch] = cover


def gains_of(tables: Tables, links: CandidateLinks, heights: Singles, weights: Floats) -> Floats:
    """For each link, the weighted sum of what each trip could gain on its potential by riding."""
    singles = weights.astype(np.float32)
    parts = _in_parts(np.flatnonzero(weights))
    sums = in_threads(lambda trips: _sum_gains(tables, links, heights, singles, trips), parts)
    return np.asarray(np.sum(sums, axis=0))


def cross(tables: Tables, links: CandidateLinks, amounts: Floats, heights: Singles) -> Crossings:
    """What these amounts of some links do for each trip, from end to end. It only steers."""
    size = len(heights)
    crossings = Crossings(np.zeros((size, STRETCHES), np.float32), np.zeros(size))
    parts = _in_parts(np.arange(size))
    in_threads(lambda trips: _cross(tables, links, amounts, heights, trips, crossings), parts)
    return crossings


def _in_parts(trips: Indices) -> list[Indices]:
    return np.array_split(trips, min(_TASKS, len(trips) // _BLOCK + 1))
