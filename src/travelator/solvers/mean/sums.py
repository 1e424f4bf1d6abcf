"""The compiled weighted sum of the trips' times, for every pairing of a few choices of each end.

Among nearby choices most trips are decided. One that never rides adds a constant. One that always
rides the same way adds its weight to a row of each table. Only the undecided rest are summed for
every pairing. Trips are judged first for the whole batch, and what is left for each of its pairs.
"""

import math
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from travelator.compiled import kernel
from travelator.model.types import Column, Floats

# The rows of the two tables by (way, trip), the times before, and the weights.
TripColumns: TypeAlias = tuple[NDArray[np.int32], NDArray[np.int32], Floats, Floats]

_HELD = 160  # undecided trips that are summed side by side; a power of two would crowd the cache

_LEAST, _MOST = range(2)  # of a row
_CAP, _WEIGHT = range(2)  # of a held trip
_ONE_WAY, _EITHER_WAY = range(2)  # the kinds of held trip


# As shares of the longest time in the tables.
_LEAST_ROUGH_SPREAD = 1 / 200
_SINGLE_ROUNDING = 1e-5  # covers four terms, and their sum over the held trips
_SINGLE_RANGE = (1e-15, 1e15)


def weighted_sums(
    a: Floats, b: Floats, rides: Floats, trips: TripColumns, spread: float = 0.0
) -> Floats:
    """The arguments are those of `OneLinkTimes`, with one or two ways to ride.

    A bound that is loose by the square of a wide `spread` needs few digits. It is then summed in
    single precision, with rides so much quicker that rounding cannot overstate it.
    """
    precision: type = np.float64
    if spread:
        longest = float(np.abs(a).max() + np.abs(b).max() + np.abs(rides).max())
        least, most = _SINGLE_RANGE
        if spread > _LEAST_ROUGH_SPREAD * longest and least < longest < most:
            precision = np.float32
            rides = rides - _SINGLE_ROUNDING * longest
    _, choices, rows = a.shape
    return _sums(a, b, rides, trips, np.empty((2, rows, choices), precision))


@kernel(reorder_sums=True)
def _sums(
    a_tables: Floats, b_tables: Floats, rides: Floats, trips: TripColumns, walks: Column
) -> Floats:
    """`walks` is room to work in, by (end, row, choice)."""
    _, _, rows = a_tables.shape
    _, _, before, _ = trips
    totals = np.zeros(rides.shape)
    batch_riders = np.zeros((2, rows))
    batch_undecided = np.empty(len(before), np.uint32)
    for trip in range(len(before)):
        batch_undecided[trip] = trip
    batch_on_foot = 0.0
    if len(rides) > 1:
        ranges = _ranges(a_tables, b_tables)
        count, batch_on_foot = _set_aside(trips, ranges, rides, batch_undecided, batch_riders)
        batch_undecided = batch_undecided[:count]

    for pair in range(len(rides)):
        own = slice(pair, pair + 1)
        riders = batch_riders.copy()
        undecided = batch_undecided.copy()
        ranges = _ranges(a_tables[own], b_tables[own])
        count, on_foot = _set_aside(trips, ranges, rides[own], undecided, riders)
        _transpose(a_tables[pair], walks[0])
        _transpose(b_tables[pair], walks[1])
        _add_decided(totals[pair], rides[pair], batch_on_foot + on_foot, riders, walks)
        _add_undecided(totals[pair], rides[pair], trips, undecided[:count], ranges, walks)
    return totals


@kernel()
def _ranges(a_tables: Floats, b_tables: Floats) -> Floats:
    """By (end, least or most, row), over every choice in some tables."""
    pairs, choices, rows = a_tables.shape
    ranges = np.empty((2, 2, rows))
    for end in range(2):
        tables = b_tables if end else a_tables
        least = ranges[end, _LEAST]
        most = ranges[end, _MOST]
        least[:] = math.inf
        most[:] = -math.inf
        for pair in range(pairs):
            for choice in range(choices):
                times = tables[pair, choice]
                for row in range(rows):
                    least[row] = min(least[row], times[row])
                    most[row] = max(most[row], times[row])
    return ranges


@kernel()
def _transpose(table: Floats, by_row: Column) -> None:
    for row in range(len(by_row)):
        for choice in range(len(table)):
            by_row[row, choice] = table[choice, row]


@kernel(inline=True)
def _ways(trips: TripColumns, trip: int, ranges: Floats) -> tuple[int, int, int, int, float, float]:
    """The rows of a trip's more promising way, those of its other, and the least walks of each."""
    a_rows, b_rows, _, _ = trips
    last = np.uint32(len(a_rows) - 1)
    # Unsigned, an index needs no check for counting from the end.
    a_row = np.uint32(a_rows[0, trip])
    b_row = np.uint32(b_rows[0, trip])
    other_a_row = np.uint32(a_rows[last, trip])
    other_b_row = np.uint32(b_rows[last, trip])
    least = ranges[0, _LEAST, a_row] + ranges[1, _LEAST, b_row]
    other_least = ranges[0, _LEAST, other_a_row] + ranges[1, _LEAST, other_b_row]
    if not last:
        other_least = math.inf
    if other_least < least:
        a_row, other_a_row = other_a_row, a_row
        b_row, other_b_row = other_b_row, b_row
        least, other_least = other_least, least
    return a_row, b_row, other_a_row, other_b_row, least, other_least  # type: ignore[return-value]


@kernel(reorder_sums=True)
def _set_aside(
    trips: TripColumns, ranges: Floats, rides: Floats, undecided: NDArray[np.uint32], riders: Floats
) -> tuple[int, float]:
    """Move those that stay undecided to the front, and add the sure riders to their rows.

    Gives how many stay, and the weighted time of those that never ride.
    """
    _, _, before, weights = trips
    quickest_ride, slowest_ride = _extremes(rides)
    on_foot = 0.0
    kept = 0
    for slot in range(len(undecided)):
        trip = undecided[slot]
        a_row, b_row, _, _, least, other_least = _ways(trips, trip, ranges)
        if least + quickest_ride >= before[trip]:
            on_foot += weights[trip] * before[trip]
            continue
        most = ranges[0, _MOST, a_row] + ranges[1, _MOST, b_row]
        if most + slowest_ride < before[trip] and most < other_least:
            riders[0, a_row] += weights[trip]
            riders[1, b_row] += weights[trip]
            continue
        undecided[kept] = trip
        kept += 1
    return kept, on_foot


@kernel(reorder_sums=True)
def _add_undecided(
    total: Floats,
    ride: Floats,
    trips: TripColumns,
    undecided: NDArray[np.uint32],
    ranges: Floats,
    walks: Column,
) -> None:
    """A trip that may not ride counts from its time before, so that no gain means no rounding."""
    _, _, before, weights = trips
    choices = len(ride)
    quickest_ride, slowest_ride = _extremes(ride)
    held_ride = ride.astype(walks.dtype)
    held_walks = np.empty((2, 2, 2, choices, _HELD), walks.dtype)  # (kind, way, end, choice, trip)
    held_trips = np.empty((2, 2, _HELD), walks.dtype)  # (kind, cap or weight, trip)
    held_counts = np.zeros(2, np.intp)
    total_before = 0.0
    for trip in undecided:
        a_row, b_row, other_a_row, other_b_row, _, other_least = _ways(trips, trip, ranges)
        most = ranges[0, _MOST, a_row] + ranges[1, _MOST, b_row]
        has_other_way = other_least < most and other_least + quickest_ride < before[trip]
        kind = _EITHER_WAY if has_other_way else _ONE_WAY
        slot = held_counts[kind]
        start = before[trip] if before[trip] <= most + slowest_ride < math.inf else 0.0
        total_before += weights[trip] * start
        held_start = walks.dtype.type(start)
        for choice in range(choices):
            held_walks[kind, 0, 0, choice, slot] = walks[0, a_row, choice] - held_start
            held_walks[kind, 0, 1, choice, slot] = walks[1, b_row, choice]
        if has_other_way:
            for choice in range(choices):
                held_walks[kind, 1, 0, choice, slot] = walks[0, other_a_row, choice] - held_start
                held_walks[kind, 1, 1, choice, slot] = walks[1, other_b_row, choice]
        held_trips[kind, _CAP, slot] = before[trip] - start
        held_trips[kind, _WEIGHT, slot] = weights[trip]
        held_counts[kind] = slot + 1
        if slot + 1 == _HELD:
            _add_held(total, held_ride, held_walks[kind], held_trips[kind], slot + 1, kind)
            held_counts[kind] = 0
    for kind in range(2):
        _add_held(total, held_ride, held_walks[kind], held_trips[kind], held_counts[kind], kind)
    total += total_before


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
    total: Floats, ride: Column, walks: Column, trips: Column, count: int, kind: int
) -> None:
    """`walks` has the axes (way, end, choice, trip)."""
    caps = trips[_CAP]
    weights = trips[_WEIGHT]
    choices = len(ride)
    if kind == _ONE_WAY and choices % 4 == 0:
        _add_in_fours(total, ride, walks[0, 0], walks[0, 1], trips, count)
        return
    for a in range(choices):
        for b in range(choices):
            subtotal = walks.dtype.type(0)
            for k in range(count):
                on_foot = walks[0, 0, a, k] + walks[0, 1, b, k]
                if kind == _EITHER_WAY:
                    on_foot = min(on_foot, walks[1, 0, a, k] + walks[1, 1, b, k])
                subtotal += weights[k] * min(caps[k], on_foot + ride[a, b])
            total[a, b] += subtotal


@kernel(inline=True, reorder_sums=True)
def _add_in_fours(
    total: Floats, ride: Column, at_a: Column, at_b: Column, trips: Column, count: int
) -> None:
    """The usual case. Four sums at once share what they read."""
    for a in range(len(ride)):
        for b in range(0, len(ride), 4):
            first = second = third = fourth = trips.dtype.type(0)
            for k in range(count):
                walk = at_a[a, k]
                cap = trips[_CAP, k]
                weight = trips[_WEIGHT, k]
                first += weight * min(cap, walk + at_b[b, k] + ride[a, b])
                second += weight * min(cap, walk + at_b[b + 1, k] + ride[a, b + 1])
                third += weight * min(cap, walk + at_b[b + 2, k] + ride[a, b + 2])
                fourth += weight * min(cap, walk + at_b[b + 3, k] + ride[a, b + 3])
            total[a, b] += first
            total[a, b + 1] += second
            total[a, b + 2] += third
            total[a, b + 3] += fourth


@kernel(reorder_sums=True)
def _add_decided(
    total: Floats, ride: Floats, on_foot: float, riders: Floats, walks: Column
) -> None:
    _, rows, choices = walks.shape
    riders_walks = np.zeros((2, choices))
    for end in range(2):
        for row in range(rows):
            if riders[end, row]:  # the row may be infinite otherwise
                for choice in range(choices):
                    riders_walks[end, choice] += riders[end, row] * walks[end, row, choice]
    riding = riders[0].sum()
    for a in range(choices):
        for b in range(choices):
            on_board = riding * ride[a, b] if riding else 0.0
            total[a, b] += on_foot + riders_walks[0, a] + riders_walks[1, b] + on_board
