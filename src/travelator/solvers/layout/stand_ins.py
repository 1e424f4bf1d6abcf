"""The trips that steer the search and give the bound: all of them, or trips between a few hubs."""

from typing import NamedTuple

import numpy as np

from travelator.model.types import Floats
from travelator.solvers.layout.measures import Measure
from travelator.travel.hubs import nearest_hubs
from travelator.travel.metric import Metric
from travelator.travel.trips import TripList

_MOST_PLACES = 1000
MOST_TRIPS = 25_000
_HUBS = 200


class StandIns(NamedTuple):
    """Trips that each stand for a group of the real ones, with their weights summed."""

    trips: TripList
    offsets: Floats  # as `Measure.offsets` gives them


def stand_ins_for(trips: TripList, metric: Metric, measure: Measure) -> StandIns:
    """The trip between two hubs could go by way of a real one. That gives the offsets."""
    ends = trips.ends
    if trips.exits is not None:
        ends = trips.starts  # they are not moved, so they need no hubs
    places, rows = np.unique(np.concatenate([trips.starts, ends]), return_inverse=True)
    if len(places) <= _MOST_PLACES and trips.size <= MOST_TRIPS:
        return StandIns(trips, measure.offsets(trips, np.zeros(trips.size), np.arange(trips.size)))

    hubs, to_hubs = nearest_hubs(places, metric, _HUBS)
    start_rows, end_rows = rows.reshape(2, -1)
    pairs, groups = np.unique(hubs[start_rows] * len(places) + hubs[end_rows], return_inverse=True)
    starts, ends = places[np.array(np.divmod(pairs, len(places)))]
    detours = to_hubs[start_rows]
    if trips.exits is None:
        detours = detours + to_hubs[end_rows]
    else:
        ends = trips.exits[metric.walks(starts[:, None], trips.exits).argmin(axis=1)]

    weights = np.bincount(groups, trips.weights).astype(np.float64)
    deadlines = np.bincount(groups, trips.deadlines) / np.bincount(groups)
    pooled = TripList(starts, ends, weights, metric.walks(starts, ends), deadlines, trips.exits)
    return StandIns(pooled, measure.offsets(trips, detours, groups))
