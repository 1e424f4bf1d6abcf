"""The compiled weighted sum of trip times, for every pairing of a few choices of each end."""

import math

import numpy as np
from numpy.typing import NDArray

from ..model.types import Floats
from ..worst.compiled import kernel

_HELD = 128  # trips gathered before they are summed, side by side, with vector instructions


@kernel(reorder_sums=True)
def _flush(total: Floats, ride: Floats, held: Floats, limits: Floats, size: int, both: bool) -> None:
    """`held` has shape (way, end, choice, trip). `limits` holds the trips' times today, and their weights."""
    today, weights = limits[0], limits[1]
    for p in range(len(ride)):
        for q in range(len(ride)):
            a, b, c, d = held[0, 0, p], held[0, 1, q], held[1, 0, p], held[1, 1, q]
            cost, part = ride[p, q], 0.0
            if both:
                for k in range(size):
                    part += weights[k] * min(today[k], min(a[k] + b[k], c[k] + d[k]) + cost)
            else:
                for k in range(size):
                    part += weights[k] * min(today[k], a[k] + b[k] + cost)
            total[p, q] += part


@kernel()
def _by_row(table: Floats, rows: Floats, extremes: Floats) -> None:
    for row in range(table.shape[1]):
        low, high = math.inf, -math.inf
        for p in range(len(table)):
            rows[row, p] = table[p, row]
            low, high = min(low, table[p, row]), max(high, table[p, row])
        extremes[row, 0], extremes[row, 1], extremes[row, 2] = low, high, 0.0


@kernel(reorder_sums=True)
def weighted_sums(
    a_tables: Floats,
    b_tables: Floats,
    rides: Floats,
    a_rows: NDArray[np.int32],
    b_rows: NDArray[np.int32],
    today: Floats,
    weights: Floats,
) -> Floats:
    """A trip that never rides is a constant, and one that always rides the same way adds its weight to two
    rows. Only the undecided rest is summed for every pairing. There are one or two ways to ride.
    """
    _, width, rows = a_tables.shape
    totals = np.zeros(rides.shape)
    a, b = np.empty((rows, width)), np.empty((rows, width))
    a_range, b_range = (np.empty((rows, 3)), np.empty((rows, 3)))  # least, most, and the weight that always rides
    held, limits, sizes = np.empty((2, 2, 2, width, _HELD)), np.empty((2, 2, _HELD)), np.zeros(2, np.intp)
    a_first, b_first, a_second, b_second = a_rows[0], b_rows[0], a_rows[-1], b_rows[-1]
    two_ways = len(a_rows) > 1
    for box in range(len(rides)):
        total, ride = totals[box], rides[box]
        _by_row(a_tables[box], a, a_range)
        _by_row(b_tables[box], b, b_range)
        quick, slow, walking, riding = math.inf, -math.inf, 0.0, 0.0
        for cost in ride.flat:
            quick, slow = min(quick, cost), max(slow, cost)
        for k in range(len(today)):
            i, j, u, v = (np.uint32(a_first[k]), np.uint32(b_first[k]), np.uint32(a_second[k]), np.uint32(b_second[k]))
            low = a_range[i, 0] + b_range[j, 0] + quick
            other = a_range[u, 0] + b_range[v, 0] + quick if two_ways else math.inf
            if min(low, other) >= today[k]:
                walking += weights[k] * today[k]
                continue
            if other < low:
                i, j, u, v, other = u, v, i, j, low
            high = a_range[i, 1] + b_range[j, 1] + slow
            if high < min(today[k], other):
                a_range[i, 2] += weights[k]
                b_range[j, 2] += weights[k]
                riding += weights[k]
                continue
            both = int(other < min(today[k], high))
            slot = sizes[both]
            for p in range(width):
                held[both, 0, 0, p, slot], held[both, 0, 1, p, slot] = a[i, p], b[j, p]
            for p in range(width * both):
                held[both, 1, 0, p, slot], held[both, 1, 1, p, slot] = a[u, p], b[v, p]
            limits[both, 0, slot], limits[both, 1, slot], sizes[both] = today[k], weights[k], slot + 1
            if slot + 1 == _HELD:
                _flush(total, ride, held[both], limits[both], _HELD, both == 1)
                sizes[both] = 0
        for both in range(2):
            _flush(total, ride, held[both], limits[both], sizes[both], both == 1)
            sizes[both] = 0
        sides = np.zeros((2, width))
        for row in range(rows):
            for p in range(width if a_range[row, 2] else 0):
                sides[0, p] += a_range[row, 2] * a[row, p]
            for p in range(width if b_range[row, 2] else 0):
                sides[1, p] += b_range[row, 2] * b[row, p]
        for p in range(width):
            for q in range(width):
                total[p, q] += walking + sides[0, p] + sides[1, q] + (riding * ride[p, q] if riding else 0.0)
    return totals
