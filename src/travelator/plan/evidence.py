"""For objectives to which every trip counts: how the times are spread, and who gains."""

import math
from typing import NamedTuple

import numpy as np

from travelator.model.places import Places, id_of, name_of
from travelator.model.types import Floats, Indices, Mask, PlaceId
from travelator.plan.places import PlaceTable, rows_in_table
from travelator.travel.comparison import Comparison
from travelator.travel.demand import rows_of_trips
from travelator.travel.trips import LEAST_GAIN, ON_THE_DOT

SHARES = np.linspace(0, 1, 21)  # of the trips, at which the spread is given
MOST_GAINERS = 5
_USUAL_LIMITS = 60 * np.array([0.25, 0.5, 1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 30, 45, 60, 90, 120])


class TimedTrips(NamedTuple):
    """Every trip. The last two have a row for before and one for after."""

    origins: Indices  # rows of the places
    destinations: Indices
    weights: Floats
    times: Floats  # in the plan's unit
    are_late: Mask


class Gainer(NamedTuple):
    """A place, with the objective's value over its own trips."""

    row: int  # among the plan's places
    id: PlaceId
    name: str | None
    before: float
    after: float


class Evidence(NamedTuple):
    """A saved plan holds it under this name. Shares are of all the trips, by their weights."""

    share_gaining: float  # of the trips that were possible before too
    mean_gain: float  # of those that gain
    limit: float  # the deadline, or else a round time
    within_before: float  # the share that takes no longer
    within: float
    spread_before: tuple[float, ...]  # the times that `SHARES` of the possible trips keep within
    spread: tuple[float, ...]
    gainers: tuple[Gainer, ...]  # those who gain the most come first


def time_trips(table: PlaceTable, comparison: Comparison, walk_speed: float) -> TimedTrips:
    """The trips must be few enough to list."""
    demand = comparison.held_demand
    assert demand is not None
    rows = rows_of_trips(demand, comparison.after, comparison.after.symmetric)
    times = np.array([comparison.times_before, comparison.times_after])
    ends = rows_in_table(table, demand, rows)
    return TimedTrips(*ends, rows.weights, times / walk_speed, comparison.trips.are_late(times))


def mean_by_place(trips: TimedTrips, places: int, counts_late: bool) -> Floats:
    """Of the possible trips to and from each place: their time, or else whether they are late."""

    def total(amounts: Floats) -> Floats:
        leaving = np.bincount(trips.origins, amounts, places)
        return np.asarray(leaving + np.bincount(trips.destinations, amounts, places), dtype=float)

    means = np.full((places, 2), math.inf)
    for mean, times, are_late in zip(means.T, trips.times, trips.are_late, strict=True):
        is_possible = times < math.inf
        weights = np.where(is_possible, trips.weights, 0)
        values = np.where(is_possible, are_late if counts_late else times, 0)
        np.divide(total(weights * values), total(weights), out=mean, where=total(weights) > 0)
    return means


def find_evidence(
    trips: TimedTrips, places: Places, values: Floats, deadline: float | None, in_seconds: bool
) -> Evidence | None:
    """`values` are each place's, before and after. None if no trip is possible."""
    before, after = trips.times
    spread = _spread(after, trips.weights)
    if not spread:
        return None
    gains = (before < math.inf) & (after < before * (1 - LEAST_GAIN))
    share_gaining = float(trips.weights[gains].sum())
    gained = float(trips.weights[gains] @ (before[gains] - after[gains]))

    limit = _round_limit(spread[3 * len(spread) // 4], in_seconds) if deadline is None else deadline
    idle = max(1 - float(trips.weights.sum()), 0)  # these take no time
    within = [
        idle + float(trips.weights[each <= limit * (1 + ON_THE_DOT)].sum())
        for each in (before, after)
    ]
    return Evidence(
        min(share_gaining, 1),
        gained / share_gaining if share_gaining else 0.0,
        limit,
        min(within[0], 1),
        min(within[1], 1),
        _spread(before, trips.weights),
        spread,
        _gainers(places, values),
    )


def _spread(times: Floats, weights: Floats) -> tuple[float, ...]:
    is_possible = times < math.inf
    if not is_possible.any():
        return ()
    own = np.quantile(
        times[is_possible], SHARES, weights=weights[is_possible], method="inverted_cdf"
    )
    return tuple(own.tolist())


def _round_limit(time: float, in_seconds: bool) -> float:
    """The nearest of the usual limits, or else the time to one digit."""
    if in_seconds and _USUAL_LIMITS[0] <= time <= _USUAL_LIMITS[-1]:
        return float(_USUAL_LIMITS[np.abs(np.log(_USUAL_LIMITS / time)).argmin()])
    return float(f"{time:.1g}")


def _gainers(places: Places, values: Floats) -> tuple[Gainer, ...]:
    before, after = values.T
    rows = np.flatnonzero((before < math.inf) & (after < before * (1 - LEAST_GAIN)))
    most_first = rows[np.argsort(after[rows] - before[rows], kind="stable")][:MOST_GAINERS]
    return tuple(
        Gainer(row, id_of(places, row), name_of(places, row), float(before[row]), float(after[row]))
        for row in most_first.tolist()
    )
