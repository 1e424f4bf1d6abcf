"""One compiled pass over many listed trips in the Euclidean plane."""

import math

import numpy as np

from travelator.compiled import kernel, read_only
from travelator.model.runs import in_threads, share_rows
from travelator.model.types import Floats, Indices, Points
from travelator.travel.demand import ListedDemand
from travelator.travel.times import PackedRoutes, TravelTimes

_BLOCK = 1024  # trips whose times stay in the cache while each route is tried


def slowest_of_each_block(demand: ListedDemand, times: TravelTimes) -> Indices:
    """The row of the slowest trip in each block of rows."""
    starts = read_only(demand.origins)
    ends = read_only(demand.destinations)
    routes = times.packed()

    def scan(share: slice) -> Indices:
        rows: Indices = _scan(starts[share], ends[share], routes) + share.start
        return rows

    return np.concatenate(in_threads(scan, share_rows(demand.size, _BLOCK)))


@kernel()
def _scan(starts: Points, ends: Points, routes: PackedRoutes) -> Indices:
    slowest_rows = np.empty((len(starts) + _BLOCK - 1) // _BLOCK, np.intp)
    times = np.empty(_BLOCK)
    for block in range(len(slowest_rows)):
        first = block * _BLOCK
        size = min(_BLOCK, len(starts) - first)
        _time_trips(starts[first : first + size], ends[first : first + size], routes, times)
        slowest = 0
        longest = times[0]
        for k in range(size):
            if times[k] > longest:
                slowest = k
                longest = times[k]
        slowest_rows[block] = first + slowest
    return slowest_rows


@kernel(inline=True)
def _time_trips(starts: Points, ends: Points, routes: PackedRoutes, times: Floats) -> None:
    """The trips are the inner loop, so that it runs on vector instructions."""
    for k in range(len(starts)):
        times[k] = _length(starts[k] - ends[k]) if routes.can_walk else math.inf
    for route in range(len(routes.costs)):
        board = routes.boards[route]
        alight = routes.alights[route]
        cost = routes.costs[route]
        for k in range(len(starts)):
            times[k] = min(times[k], _length(starts[k] - board) + cost + _length(ends[k] - alight))


@kernel(inline=True)
def _length(step: complex) -> float:
    return math.sqrt(step.real * step.real + step.imag * step.imag)
