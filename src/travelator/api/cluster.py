"""Listed trips that stay on a Dask cluster. Each pass sends back only every part's few slowest trips."""

from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from ..model.demand import Places, Source, TripParts, Trips, is_lazy, take
from ..model.errors import InputError, counted, require
from ..model.frame import Frame
from ..model.types import Indices, Points
from ..worst.demand import Listed, Partitioned
from ..worst.listed import slow_rows
from ..worst.routes import Routes
from .travel import Travel, resolve

_SAMPLED = 10_000  # trips fetched in all, to centre the map and to draw
_KEPT = 16_384  # trips fetched in all in one pass, unless there are more parts than that


def _dask() -> Any:
    return require("dask", "dask", "Reading trips in parts")


def parts_of(trips: Trips) -> TripParts:
    """Dask arrays or data frames, cut at the same rows."""
    columns = [trips.origins, trips.destinations] + [trips.weights] * (trips.weights is not None)
    if not all(map(is_lazy, columns)) or len({hasattr(column, "chunks") for column in columns}) > 1:
        raise InputError("Give the origins, destinations and weights all as Dask arrays or all as Dask frames.")
    if hasattr(trips.origins, "chunks") and not any(np.isnan(column.shape[0]) for column in columns):
        if len({len(column) for column in columns}) > 1:
            raise InputError("The origins, destinations and weights differ in length. Give one row for each trip.")
        columns = [column.rechunk((trips.origins.chunks[0], *column.shape[1:])) for column in columns]
    blocks = [np.ravel(b).tolist() if isinstance(b := c.to_delayed(), np.ndarray) else b for c in columns]
    if len(set(map(len, blocks))) > 1:
        raise InputError("The origins, destinations and weights are partitioned differently. Repartition them.")
    return TripParts([_dask().delayed(Trips)(*row) for row in zip(*blocks, strict=True)], Source())


def _open(trips: Trips | None, skip_idle: bool, crs: Any, unit: str | None) -> Travel | None:
    if trips is None or not len(trips.origins) or (trips.weights is not None and not trips.weights.any()):
        return None
    travel = resolve(trips, crs, unit)
    if skip_idle and np.array_equal(travel.origins.xy, travel.destinations.xy):
        return None
    return travel.moving() if skip_idle else travel


def _survey(trips: Trips | None, size: int, *options: Any) -> tuple[int, list[Places], tuple[str, ...]]:
    if trips is None or (travel := _open(trips, *options)) is None:
        return 0 if trips is None else len(trips.origins), [], ()
    rows = np.arange(0, len(travel.origins), 1 + len(travel.origins) // size)
    return len(trips.origins), [take(side, rows) for side in travel.sides], travel.source.warnings


def _scan(
    trips: Trips | None, first: int, frame: Frame, routes: Routes, kept: int, *options: Any
) -> tuple[Indices, Points, Points, list[tuple[Any, ...]]] | None:
    if (travel := _open(trips, *options)) is None:
        return None
    origins, destinations = (frame.local(side.xy, side.crs) for side in travel.sides)
    rows = slow_rows(routes, Listed(origins, destinations), kept)
    labels = [travel.labels(row, row) for row in rows.tolist()]
    numbered = [tuple(each + first if isinstance(each, int) else each for each in trip) for trip in labels]
    return rows + first, origins[rows], destinations[rows], numbered


class Cluster:
    """`travel` holds a sample of the trips."""

    def __init__(self, parts: TripParts, skip_idle: bool, crs: Any, unit: str | None) -> None:
        dask, self._parts, self._options = _dask(), parts.parts, (skip_idle, crs, unit)
        size = 1 + _SAMPLED // len(parts.parts)
        found = dask.compute(*(dask.delayed(_survey)(part, size, *self._options) for part in parts.parts))
        *self._firsts, self._size = np.cumsum([0] + [rows for rows, _, _ in found]).tolist()
        if not (samples := [sides for _, sides, _ in found if sides]):
            raise InputError("There are no trips in any of the parts. Give at least one.")
        origins, destinations = (
            Places(np.concatenate([part.xy for part in side]), crs=side[0].crs, unit=side[0].unit)
            for side in zip(*samples, strict=True)
        )
        text = f"{counted(self._size, 'trip')} in {counted(len(found), 'part')} {parts.source.text}".strip()
        warnings = list(dict.fromkeys(warning for _, _, some in found for warning in some))
        if len(warnings) > 5:
            warnings[5:] = [f"The other parts gave {counted(len(warnings) - 5, 'more warning')}."]
        source = replace(parts.source, text=text, warnings=tuple(warnings))
        self.travel = Travel("trips", origins, destinations, parts.source.places or self._size, source)

    def journeys(self, frame: Frame) -> Partitioned:
        dask, kept = _dask(), min(max(_KEPT // len(self._parts), 1), 256)

        def scan(routes: Routes) -> tuple[Indices, Listed]:
            shared = [dask.delayed(value, traverse=False) for value in (frame, routes)]
            tasks = [
                dask.delayed(_scan)(part, first, *shared, kept, *self._options)
                for part, first in zip(self._parts, self._firsts, strict=True)
            ]
            rows, origins, destinations, names = zip(*filter(None, dask.compute(*tasks)), strict=True)
            self.travel.fetched.update(zip(np.concatenate(rows).tolist(), chain(*names), strict=True))
            return np.concatenate(rows), Listed(np.concatenate(origins), np.concatenate(destinations))

        return Partitioned(scan, self._size)
