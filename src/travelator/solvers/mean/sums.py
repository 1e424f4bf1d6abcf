"""The compiled weighted sum of the trips' times, for every pairing of a few choices of each end.

Among nearby choices most trips are decided. One that never rides adds a constant. One that always
rides the same way adds its weight to a row of each table. Only the undecided rest are summed for
every pairing.
"""

import math

import numpy as np
from numpy.typing import NDArray

from travelator.compiled import kernel
from travelator.model.types import Floats

_HELD = 128  # undecided trips that are gathered and then summed side by side

_LEAST, _MOST, _RIDERS = range(3)  # of a row: its extremes, and the weight that always rides by it
_BEFORE, _WEIGHT = range(2)  # of a held trip
_ONE_WAY, _EITHER_WAY = range(2)  # the kinds of held trip


@kernel(reorder_sums=True)
def weighted_sums(
    a_tables: Floats,
    b_tables: Floats,
    rides: Floats,
    a_rows: NDArray[np.int32],
    b_rows: NDArray[np.int32],
    before: Floats,
    weights: Floats,
) -> Floats:
    """The arguments are those of `OneLinkTimes`, with one or two ways to ride."""
    _, choices, rows = a_tables.shape
    totals = np.zeros(rides.shape)
    a = np.empty((rows, choices))
    b = np.empty((rows, choices))
    a_facts = np.empty((rows, 3))
    b_facts = np.empty((rows, 3))
    held_walks = np.empty((2, 2, 2, choices, _HELD))  # (kind, way, end, choice, trip)
    held_trips = np.empty((2, 2, _HELD))  # (kind, time before or weight, trip)
    held_counts = np.zeros(2, np.intp)
    has_two_ways = len(a_rows) > 1
    a_first = a_rows[0]
    b_first = b_rows[0]
    a_second = a_rows[-1]
    b_second = b_rows[-1]

    for pair in range(len(rides)):
        total = totals[pair]
        ride = rides[pair]
        _lay_out_by_row(a_tables[pair], a, a_facts)
        _lay_out_by_row(b_tables[pair], b, b_facts)
        quickest_ride, slowest_ride = _extremes(ride)
        never_riding = 0.0  # a sum of times
        always_riding = 0.0  # a sum of weights
        for trip in range(len(before)):
            # Unsigned, an index needs no check for counting from the end.
            a_row = np.uint32(a_first[trip])
            b_row = np.uint32(b_first[trip])
            other_a_row = np.uint32(a_second[trip])
            other_b_row = np.uint32(b_second[trip])
            least = a_facts[a_row, _LEAST] + b_facts[b_row, _LEAST] + quickest_ride
            other_least = math.inf
            if has_two_ways:
                other_walks = a_facts[other_a_row, _LEAST] + b_facts[other_b_row, _LEAST]
                other_least = other_walks + quickest_ride
            if min(least, other_least) >= before[trip]:
                never_riding += weights[trip] * before[trip]
                continue

            if other_least < least:  # make the first way the more promising
                a_row, other_a_row = other_a_row, a_row
                b_row, other_b_row = other_b_row, b_row
                other_least = least
            most = a_facts[a_row, _MOST] + b_facts[b_row, _MOST] + slowest_ride
            if most < min(before[trip], other_least):
                a_facts[a_row, _RIDERS] += weights[trip]
                b_facts[b_row, _RIDERS] += weights[trip]
                always_riding += weights[trip]
                continue

            kind = _EITHER_WAY if other_least < min(before[trip], most) else _ONE_WAY
            slot = held_counts[kind]
            for choice in range(choices):
                held_walks[kind, 0, 0, choice, slot] = a[a_row, choice]
                held_walks[kind, 0, 1, choice, slot] = b[b_row, choice]
            if kind == _EITHER_WAY:
                for choice in range(choices):
                    held_walks[kind, 1, 0, choice, slot] = a[other_a_row, choice]
                    held_walks[kind, 1, 1, choice, slot] = b[other_b_row, choice]
            held_trips[kind, _BEFORE, slot] = before[trip]
            held_trips[kind, _WEIGHT, slot] = weights[trip]
            held_counts[kind] = slot + 1
            if slot + 1 == _HELD:
                _add_held(total, ride, held_walks[kind], held_trips[kind], slot + 1, kind)
                held_counts[kind] = 0

        for kind in range(2):
            _add_held(total, ride, held_walks[kind], held_trips[kind], held_counts[kind], kind)
            held_counts[kind] = 0
        walks_at_a = _walks_of_riders(a, a_facts)
        walks_at_b = _walks_of_riders(b, b_facts)
        _add_decided(total, ride, never_riding, always_riding, walks_at_a, walks_at_b)
    return totals


@kernel()
def _lay_out_by_row(table: Floats, by_row: Floats, facts: Floats) -> None:
    """Transpose a table, and note the extremes of each row."""
    choices, rows = table.shape
    for row in range(rows):
        least = math.inf
        most = -math.inf
        for choice in range(choices):
            by_row[row, choice] = table[choice, row]
            least = min(least, table[choice, row])
            most = max(most, table[choice, row])
        facts[row, _LEAST] = least
        facts[row, _MOST] = most
        facts[row, _RIDERS] = 0.0


@kernel(inline=True)
def _extremes(values: Floats) -> tuple[float, float]:
    least = math.inf
    most = -math.inf
    for value in values.flat:
        least = min(least, value)
        most = max(most, value)
    return least, most


@kernel(reorder_sums=True)
def _add_held(
    total: Floats, ride: Floats, walks: Floats, trips: Floats, count: int, kind: int
) -> None:
    """`walks` has the axes (way, end, choice, trip)."""
    before = trips[_BEFORE]
    weights = trips[_WEIGHT]
    for a in range(len(ride)):
        for b in range(len(ride)):
            at_a = walks[0, 0, a]
            at_b = walks[0, 1, b]
            other_at_a = walks[1, 0, a]
            other_at_b = walks[1, 1, b]
            cost = ride[a, b]
            subtotal = 0.0
            if kind == _EITHER_WAY:
                for k in range(count):
                    on_foot = min(at_a[k] + at_b[k], other_at_a[k] + other_at_b[k])
                    subtotal += weights[k] * min(before[k], on_foot + cost)
            else:
                for k in range(count):
                    subtotal += weights[k] * min(before[k], at_a[k] + at_b[k] + cost)
            total[a, b] += subtotal


@kernel(inline=True, reorder_sums=True)
def _walks_of_riders(by_row: Floats, facts: Floats) -> Floats:
    """For each choice of an end, the weighted walks there of the trips that always ride."""
    rows, choices = by_row.shape
    walks = np.zeros(choices)
    for row in range(rows):
        if facts[row, _RIDERS]:  # the row may be infinite otherwise
            for choice in range(choices):
                walks[choice] += facts[row, _RIDERS] * by_row[row, choice]
    return walks


@kernel(inline=True, reorder_sums=True)
def _add_decided(
    total: Floats,
    ride: Floats,
    never_riding: float,
    always_riding: float,
    walks_at_a: Floats,
    walks_at_b: Floats,
) -> None:
    for a in range(len(ride)):
        for b in range(len(ride)):
            on_board = always_riding * ride[a, b] if always_riding else 0.0
            total[a, b] += never_riding + walks_at_a[a] + walks_at_b[b] + on_board
