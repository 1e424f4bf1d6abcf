"""Every form of demand, brought to one: checked origins and destinations in one coordinate system."""

import os
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ..files.places import read_floors, read_places
from ..files.values import level_labels
from ..model.demand import Between, Floors, Places, Source, Trips, changed, id_of, name_of, take
from ..model.errors import InputError, counted
from ..model.frame import transform
from ..model.types import Floats, Indices, Mask, Points
from ..model.units import metres_in
from ..worst.demand import Listed, Pairs


@dataclass(frozen=True)
class Travel:
    """For "places" and "floors", the origins and the destinations are one object."""

    kind: Literal["places", "between", "trips", "floors"]
    origins: Places
    destinations: Places
    count: int  # rows read
    source: Source
    weights: Floats | None = None  # of listed trips
    idle: float = 0.0  # the weight of listed trips that were left out because they take no time
    levels: NDArray[Any] | None = None
    rows: tuple[Indices, ...] = ()  # of each side, in the travel that `only` made this one from
    fetched: dict[int, tuple[Any, ...]] = field(default_factory=dict)  # labels of trips that live on a cluster

    @property
    def sides(self) -> list[Places]:
        return [self.origins] if self.kind in ("places", "floors") else [self.origins, self.destinations]

    def labels(self, i: int, j: int) -> tuple[Any, ...]:
        """A trip's two ids, then its two names."""
        sides = (self.origins, i), (self.destinations, j)
        return self.fetched.get(i) or tuple(label(*side) for label in (id_of, name_of) for side in sides)

    def only(self, origins: Mask, destinations: Mask) -> "Travel":
        """The trips between some of the origins and some of the destinations."""
        if self.kind != "between":
            origins = destinations = origins & destinations
        if origins.all() and destinations.all():
            return self
        if not (origins.any() and destinations.any()):
            raise InputError("No trip is left to make. A trip needs a weight above zero and two usable ends.")
        rows = np.flatnonzero(origins), np.flatnonzero(destinations)
        sides = [take(side, kept) for side, kept in zip(self.sides, rows, strict=False)]
        weights, levels = (None if column is None else column[origins] for column in (self.weights, self.levels))
        return replace(self, origins=sides[0], destinations=sides[-1], weights=weights, levels=levels, rows=rows)

    def moving(self) -> "Travel":
        """Without the listed trips that end where they start, which even a mandatory walkway leaves alone."""
        moves = (self.origins.xy != self.destinations.xy).reshape(len(self.origins), -1).any(axis=1)
        idle = float((~moves).sum() if self.weights is None else self.weights[~moves].sum())
        return replace(self.only(moves, moves), idle=idle)

    def journeys(self, origins: Points, destinations: Points, mandatory: bool) -> Listed | Pairs:
        """The demand as the engine takes it, given the sides' points."""
        if self.kind == "trips":
            return Listed(origins, destinations, self.weights, self.idle)
        levels: Indices | None = None
        if self.levels is not None:
            levels = np.unique(self.levels, return_inverse=True)[1]
        elif self.kind == "places" and mandatory:
            levels = np.arange(len(origins))  # so that no place makes a trip to itself
        if levels is not None and not levels.any():
            raise InputError("The places are all on one level, so no trip would ride. Give at least two levels.")
        return Pairs(origins, destinations, self.origins.weights, self.destinations.weights, levels)


def as_places(value: Any) -> Places:
    if isinstance(value, Places):
        return value
    first = value[0] if isinstance(value, list | tuple) and value else None
    first = value.flat[0] if isinstance(value, np.ndarray) and value.size else first
    table = hasattr(value, "columns") or hasattr(value, "geom_type") or hasattr(first, "geom_type")
    return read_places(value) if table or isinstance(value, str | os.PathLike) else Places(value)


def in_system(places: Places, crs: Any, unit: str | None) -> Places:
    """The places in that coordinate system or unit. Places with none of their own are taken to be in it."""
    if places.crs == crs and places.unit == unit:
        return places
    xy = places.xy
    if places.crs is not None and crs is not None:
        xy = transform(xy, places.crs, crs)
    elif places.unit is not None and unit is not None:
        xy = xy * (metres_in(places.unit) / metres_in(unit))
    return changed(places, xy=xy, crs=crs, unit=None if crs else unit)


def resolve(demand: Any, crs: Any = None, unit: str | None = None) -> Travel:
    """`crs` and `unit` serve places that have neither."""
    if isinstance(demand, Floors) and isinstance(demand.levels, str):
        demand = read_floors(demand.places, demand.levels)
    if isinstance(demand, Between | Trips):
        sides = [as_places(demand.origins), as_places(demand.destinations)]
    else:
        sides = [as_places(demand.places if isinstance(demand, Floors) else demand)]
    own = [side for side in sides if side.crs is not None] or [side for side in sides if side.unit is not None]
    crs, unit = (own[0].crs, own[0].unit) if own else (crs, None if crs else unit)
    sides = [in_system(side, crs, unit) for side in sides]
    origins, destinations = sides[0], sides[-1]
    texts = [side._source.text or counted(len(side), "place") for side in sides]
    source = Source.merged([side._source for side in sides], ", to ".join(texts))

    if isinstance(demand, Trips):
        weights = Trips(origins, destinations, demand.weights).weights  # checks the lengths as they now are
        source = Source.merged([source, demand._source], demand._source.text or counted(len(origins), "trip"))
        travel = Travel("trips", origins, destinations, demand._source.places or len(origins), source, weights)
        return travel if weights is None else travel.only(weights > 0, weights > 0)
    travel = Travel("between" if len(sides) == 2 else "places", origins, destinations, sum(map(len, sides)), source)
    if isinstance(demand, Floors):
        levels = level_labels(demand.levels, len(origins))
        source = replace(source, text=f"{source.text}, on {counted(len(set(levels)), 'level')}")
        travel = replace(travel, kind="floors", levels=levels, source=source)
    if all(side.weights is None for side in sides):
        return travel
    return travel.only(
        *(np.ones(len(s), bool) if s.weights is None else s.weights > 0 for s in (origins, destinations))
    )
