"""Shortest ways through a set of middle points, for large tables. Importing this imports Numba."""

import math

import numpy as np

from travelator.compiled import kernel
from travelator.model.runs import in_runs
from travelator.model.types import Floats, Indices, Singles

_ROWS_IN_A_TASK = 256


@kernel()
def _shorten_rows(times: Singles, first: Singles, second: Singles) -> None:
    for start in range(len(first)):
        row = times[start]
        for middle in range(len(second)):
            lead = first[start, middle]
            if lead == math.inf:
                continue
            onward = second[middle]
            for end in range(len(row)):
                row[end] = min(row[end], lead + onward[end])


@kernel()
def close(times: Singles) -> None:
    """Lower each time of a square table to that of the shortest way, by Floyd and Warshall."""
    for middle in range(len(times)):
        onward = times[middle].copy()
        for start in range(len(times)):
            row = times[start]
            lead = row[middle]
            for end in range(len(row)):
                row[end] = min(row[end], lead + onward[end])


def shorten(times: Singles, first: Singles, second: Singles) -> None:
    """Lower each `times[start, end]` to the least `first[start, middle] + second[middle, end]`."""
    first = np.array(first, dtype=np.float32, order="C")
    second = np.array(second, dtype=np.float32, order="C")

    def shorten_from(rows: slice) -> None:
        _shorten_rows(times[rows], first[rows], second)

    in_runs(shorten_from, len(times), _ROWS_IN_A_TASK)


def least_sums(first: Singles, second: Singles) -> Singles:
    """The least `first[start, middle] + second[middle, end]` for each start and end."""
    times = np.full((len(first), second.shape[1]), math.inf, dtype=np.float32)
    shorten(times, first, second)
    return times


@kernel()
def least_by_edges(tree: Floats, pairs: Indices, lengths: Floats, count: int) -> Floats:
    """For each of `count` ends, the least `tree[middle] + length` over its pairs (end, middle)."""
    times = np.full(count, math.inf)
    for edge in range(len(pairs)):
        end = pairs[edge, 0]
        times[end] = min(times[end], tree[pairs[edge, 1]] + lengths[edge])
    return times
