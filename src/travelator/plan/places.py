"""A row for each place of a demand, and each one's worst trip."""

import math
from typing import NamedTuple

import numpy as np

from travelator.model.arrays import to_points
from travelator.model.places import Places
from travelator.model.types import Column, Floats, Indices, Points
from travelator.prepare.demand import CheckedDemand
from travelator.travel.demand import HeldDemand, ListedDemand, NearestDemand, PairedDemand, TripRows
from travelator.travel.norm import Norm
from travelator.travel.times import TravelTimes
from travelator.worst_trip.patches import worst_of_each
from travelator.worst_trip.possible import time_each_trip

MOST_TIMED_PLACES = 200_000
_MOST_MERGED_TRIPS = 1_000_000  # whose ends are merged into places
_SAMPLED = "The places are a sample of the trips' ends."


class PlaceTable(NamedTuple):
    """The places that reports list and draw, in the user's coordinates."""

    places: Places
    groups: Column | None = None  # "origin" and "destination", or levels
    note: str = ""  # on what is left out
    trip_ends: Indices | None = None  # the row of each listed trip's origin, then each destination


def make_place_table(demand: CheckedDemand, is_sample: bool) -> PlaceTable:
    """`is_sample` says that the demand holds only some of the trips."""
    if len(demand.sides) == 1:
        return PlaceTable(demand.origins, demand.levels)
    if not demand.is_listed:
        sizes = [len(side) for side in demand.sides]
        return PlaceTable(_both_sides(demand), np.repeat(["origin", "destination"], sizes))

    trips = len(demand.origins)
    if trips > _MOST_MERGED_TRIPS:
        step = 4 * trips // MOST_TIMED_PLACES
        sample = np.concatenate([side.xy[::step] for side in demand.sides])
        return PlaceTable(Places(sample), note=_SAMPLED)
    places, trip_ends = _merged_ends(demand)
    return PlaceTable(places, note=_SAMPLED if is_sample else "", trip_ends=trip_ends)


def _both_sides(demand: CheckedDemand) -> Places:
    """The origins and then the destinations. Those with no ids go by their rows in their side."""
    sides = demand.sides
    ids = [np.arange(len(side)) if side.ids is None else side.ids for side in sides]
    names = [np.full(len(side), None) if side.names is None else side.names for side in sides]
    weights = [side.weights for side in sides if side.weights is not None]
    levels = [side.levels for side in sides if side.levels is not None]
    return Places(
        np.concatenate([side.xy for side in sides]),
        ids=np.concatenate(ids, dtype=object),
        names=np.concatenate(names),
        weights=np.concatenate(weights) if len(weights) == 2 else None,
        levels=np.concatenate(levels) if len(levels) == 2 else None,
    )


def _merged_ends(demand: CheckedDemand) -> tuple[Places, Indices]:
    """Trips' ends are one place if they share a position and an id. It weighs what they weigh."""
    ends = _both_sides(demand)
    assert ends.ids is not None
    assert ends.names is not None
    have_ids = all(side.ids is not None and isinstance(side.ids[0], str) for side in demand.sides)
    _, keys = np.unique(to_points(ends.xy), return_inverse=True)
    if have_ids:
        _, id_numbers = np.unique(ends.ids.astype(str), return_inverse=True)
        keys = keys * len(ends) + id_numbers
    if ends.levels is not None:
        _, keys = np.unique(keys + 1j * ends.levels, return_inverse=True)
    _, firsts, place_of_end = np.unique(keys, return_index=True, return_inverse=True)

    weights = None
    if demand.trip_weights is not None:
        shares = demand.trip_weights / demand.trip_weights.max()  # so that no sum can overflow
        weights = np.bincount(place_of_end, np.tile(shares, 2))
    ids = ends.ids[firsts] if have_ids else None
    levels = None if ends.levels is None else ends.levels[firsts]
    names = ends.names[firsts]
    return Places(
        ends.xy[firsts], ids=ids, names=names, weights=weights, levels=levels
    ), place_of_end


def nodes_of_rows(table: PlaceTable, demand: HeldDemand) -> Points:
    """Each place as a point of the metric."""
    if isinstance(demand, PairedDemand) and demand.all_pairs:
        return demand.origins
    ends = np.concatenate([demand.origins, demand.destinations])
    if table.trip_ends is None:
        return ends
    nodes = np.empty(len(table.places), ends.dtype)
    nodes[table.trip_ends] = ends
    return nodes


def trips_between_rows(
    table: PlaceTable, demand: HeldDemand, times: TravelTimes
) -> tuple[Indices, Indices, Floats]:
    """Every trip: the rows of its two places in the table, and its time."""
    rows, durations = time_each_trip(demand, times)
    return *rows_in_table(table, demand, rows), durations


def rows_in_table(table: PlaceTable, demand: HeldDemand, rows: TripRows) -> tuple[Indices, Indices]:
    """Those of some trips' origins, and of their destinations."""
    if isinstance(demand, PairedDemand) and demand.all_pairs:
        return rows.origins, rows.destinations
    destinations = rows.destinations + len(demand.origins)
    if table.trip_ends is None:
        return rows.origins, destinations
    return table.trip_ends[rows.origins], table.trip_ends[destinations]


def worst_by_place(table: PlaceTable, demand: HeldDemand, times: TravelTimes) -> Floats:
    """The time of each place's worst trip, to it or from it."""
    if times.impossible:
        return np.full(len(table.places), math.inf)
    if times.metric.has_levels:
        return _worst_possible(table, demand, times)
    if isinstance(demand, ListedDemand):
        assert table.trip_ends is not None
        worst = np.zeros(len(table.places))
        trips = times.of_trips(demand.origins, demand.destinations)
        np.maximum.at(worst, table.trip_ends, np.tile(trips, 2))
        return worst
    if isinstance(demand, NearestDemand):
        rows = demand.destination_rows(times)
        trips = times.of_trips(demand.origins, demand.destinations[rows])
        arriving = np.zeros(len(demand.destinations))
        np.maximum.at(arriving, rows, trips)
        return np.concatenate([trips, arriving])
    if demand.all_pairs:
        return _worst_among_all_pairs(demand, times)
    from_origins = _worst_with(demand.origins, demand.destinations, times, leaving=True)
    to_destinations = _worst_with(demand.destinations, demand.origins, times, leaving=False)
    return np.concatenate([from_origins, to_destinations])


def _worst_possible(table: PlaceTable, demand: HeldDemand, times: TravelTimes) -> Floats:
    """It is infinite for a place none of whose trips is possible."""
    origins, destinations, durations = trips_between_rows(table, demand, times)
    worst = np.full(len(table.places), -math.inf)
    for ends in (origins, destinations):
        np.maximum.at(worst, ends, np.where(durations < math.inf, durations, -math.inf))
    is_in_a_trip = np.isin(np.arange(len(worst)), [origins, destinations])
    return np.where(is_in_a_trip, np.abs(worst), 0.0)


def _worst_among_all_pairs(demand: PairedDemand, times: TravelTimes) -> Floats:
    points = demand.origins
    everyone = np.arange(len(points))
    splits = [(everyone, everyone)]
    if demand.levels is not None:
        splits = list(demand.level_splits(symmetric=False))

    worst = np.zeros(len(points))
    for own, others in splits:
        trips = _worst_with(points[own], points[others], times, leaving=True)
        if not times.symmetric:
            arriving = _worst_with(points[own], points[others], times, leaving=False)
            trips = np.maximum(trips, arriving)
        worst[own] = np.maximum(worst[own], trips)
    return worst


def _worst_with(places: Points, others: Points, times: TravelTimes, leaving: bool) -> Floats:
    if isinstance(times.metric, Norm):
        return worst_of_each(times, places, others, leaving)
    if leaving:
        trips = times.of_trips(places[:, None], others)
    else:
        trips = times.of_trips(others[:, None], places).T
    worst: Floats = trips.max(axis=1)
    return worst
