"""A row for each place of a demand, and each one's worst trip."""

import math
from typing import NamedTuple

import numpy as np

from ..model.demand import Places
from ..model.outcome import Sheet
from ..model.types import Floats, Indices, Points, to_points
from ..worst.demand import Listed, Pairs
from ..worst.ground import Norm
from ..worst.routes import Routes
from ..worst.tiles import worst_of_each
from .travel import Travel

MOST_TIMED = 200_000  # places
_MOST_TRIPS = 1_000_000  # whose ends are merged into places
_SAMPLED = "The places are a sample of the trips' ends."


class Rows(NamedTuple):
    sheet: Sheet
    ends: Indices | None = None  # for listed trips, the row of each origin and then of each destination


def rows_of(travel: Travel, sampled: bool) -> Rows:
    """`sampled` says that the travel holds only some of the trips."""
    sides = travel.sides
    if len(sides) == 1:
        return Rows(Sheet(travel.origins, travel.levels))
    if travel.kind == "trips" and (size := len(travel.origins)) > _MOST_TRIPS:
        return Rows(
            Sheet(Places(np.concatenate([side.xy[:: 4 * size // MOST_TIMED] for side in sides])), None, _SAMPLED)
        )
    xy = np.concatenate([side.xy for side in sides])
    ids = np.concatenate([np.arange(len(side)) if side.ids is None else side.ids for side in sides], dtype=object)
    names = np.concatenate([np.full(len(side), None) if side.names is None else side.names for side in sides])
    if travel.kind == "between":
        given = [side.weights for side in sides if side.weights is not None]
        places = Places(xy, ids=ids, names=names, weights=np.concatenate(given) if len(given) == 2 else None)
        return Rows(Sheet(places, np.repeat(["origin", "destination"], [len(side) for side in sides])))

    # Trips' ends are one place if they have the same position and id. A place weighs what its trips weigh.
    keys = np.unique(to_points(xy), return_inverse=True)[1]
    if named := all(side.ids is not None and isinstance(side.ids[0], str) for side in sides):
        keys = keys * len(xy) + np.unique(ids.astype(str), return_inverse=True)[1]
    _, first, ends = np.unique(keys, return_index=True, return_inverse=True)
    weights = None if travel.weights is None else np.bincount(ends, np.tile(travel.weights / travel.weights.max(), 2))
    places = Places(xy[first], ids=ids[first] if named else None, names=names[first], weights=weights)
    return Rows(Sheet(places, None, _SAMPLED * sampled), ends)


def worst_by_place(routes: Routes, demand: Listed | Pairs, rows: Rows) -> Floats:
    """Each place's worst trip, to or from it."""

    def each(places: Points, others: Points, leaving: bool) -> Floats:
        if isinstance(routes.ground, Norm):
            return worst_of_each(routes, places, others, leaving)
        times: Floats = routes.times(places[:, None], others) if leaving else routes.times(others[:, None], places).T
        slowest: Floats = times.max(axis=1)
        return slowest

    points, worst = demand.origins, np.zeros(len(rows.sheet.places))
    if routes.impossible:
        return worst + math.inf
    if isinstance(demand, Listed):
        assert rows.ends is not None
        np.maximum.at(worst, rows.ends, np.tile(routes.times(points, demand.destinations), 2))
        return worst
    if not demand.among:
        return np.concatenate([each(points, demand.destinations, True), each(demand.destinations, points, False)])
    everyone = np.arange(len(points))
    for mine, theirs in [(everyone, everyone)] if demand.levels is None else demand.splits(symmetric=False):
        for leaving in [True] if routes.symmetric else [True, False]:
            worst[mine] = np.maximum(worst[mine], each(points[mine], points[theirs], leaving))
    return worst
