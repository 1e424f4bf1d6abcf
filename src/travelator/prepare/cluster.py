"""Listed trips that stay on a Dask cluster. A pass brings back only each part's slowest few."""

from types import ModuleType
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from travelator.model.arrays import sample_step
from travelator.model.demand import TripParts, Trips, is_dask
from travelator.model.errors import InputError, import_extra
from travelator.model.phrases import counted
from travelator.model.places import Places, take_places
from travelator.model.projection import Projection
from travelator.model.results import TripLabels
from travelator.model.source import UNREAD
from travelator.prepare.demand import CheckedDemand, System, check_demand
from travelator.prepare.workers import compute
from travelator.travel.demand import ListedDemand, RemoteDemand, SlowRows
from travelator.travel.times import TravelTimes
from travelator.worst_trip.listed import slow_rows

Collection: TypeAlias = Any  # a Dask array, frame or series

_SAMPLED = 10_000  # trips that are fetched in all, to centre the map and to draw
_FETCHED_IN_A_PASS = 16_384  # in all, unless there are more parts than that
_MOST_FETCHED_FROM_A_PART = 256
_MOST_WARNINGS = 5


class _Rules(NamedTuple):
    """How every worker checks its part."""

    system: System
    skip_idle_trips: bool


class _Survey(NamedTuple):
    """What the first pass learns of one part."""

    size: int
    sample: tuple[Places, ...] = ()  # of its origins and its destinations
    warnings: tuple[str, ...] = ()


class Cluster:
    """Trips in parts, which have been surveyed.

    Attributes:
        sample: some of the trips, with the source of them all.
    """

    def __init__(
        self,
        trips: Trips | TripParts,
        system: System,
        skip_idle_trips: bool,
        patience: float | None,
    ) -> None:
        self._patience = patience
        parts = trips if isinstance(trips, TripParts) else _as_parts(trips)
        self._parts = parts.parts
        self._rules = _Rules(system, skip_idle_trips)
        dask = _import_dask()
        sample_size = 1 + _SAMPLED // len(self._parts)
        rules = dask.delayed(self._rules, traverse=False)
        tasks = [dask.delayed(_survey)(part, sample_size, rules) for part in self._parts]
        surveys: tuple[_Survey, ...] = compute(tasks, patience)
        *self._first_rows, self._size = np.cumsum([0, *(part.size for part in surveys)]).tolist()
        self.sample = _combined_sample(parts, surveys, self._size)

    def to_local(self, projection: Projection) -> RemoteDemand:
        """The demand as the engine takes it."""
        dask = _import_dask()
        most = int(np.clip(_FETCHED_IN_A_PASS // len(self._parts), 1, _MOST_FETCHED_FROM_A_PART))

        def scan(times: TravelTimes) -> SlowRows:
            shared = [dask.delayed(v, traverse=False) for v in (self._rules, projection, times)]
            tasks = [
                dask.delayed(_scan)(part, first_row, most, *shared)
                for part, first_row in zip(self._parts, self._first_rows, strict=True)
            ]
            by_part = compute(tasks, self._patience)
            return _combined_rows([found for found in by_part if found is not None])

        return RemoteDemand(scan, self._size)


def _import_dask() -> ModuleType:
    return import_extra("dask", "dask", "Reading trips in parts")


def _as_parts(trips: Trips) -> TripParts:
    """Dask arrays or frames, cut at the same rows."""
    columns = [trips.origins, trips.destinations]
    if trips.weights is not None:
        columns.append(trips.weights)
    are_arrays = {hasattr(column, "chunks") for column in columns}
    if not all(map(is_dask, columns)) or len(are_arrays) > 1:
        raise InputError(
            "Give the origins, destinations and weights all as Dask arrays or all as Dask frames."
        )
    if are_arrays == {True}:
        columns = _chunked_alike(columns)

    blocks = [_blocks_of(column) for column in columns]
    if len(set(map(len, blocks))) > 1:
        raise InputError(
            "The origins, destinations and weights are partitioned differently. Repartition them."
        )
    make_trips = _import_dask().delayed(Trips)
    return TripParts([make_trips(*part) for part in zip(*blocks, strict=True)], UNREAD)


def _chunked_alike(arrays: list[Collection]) -> list[Collection]:
    if any(np.isnan(array.shape[0]) for array in arrays):  # their lengths are not known yet
        return arrays
    if len(set(map(len, arrays))) > 1:
        raise InputError(
            "The origins, destinations and weights differ in length. Give one row for each trip."
        )
    rows = arrays[0].chunks[0]
    return [array.rechunk((rows, *array.shape[1:])) for array in arrays]


def _blocks_of(column: Collection) -> list[object]:
    blocks = column.to_delayed()
    return list(blocks.ravel() if isinstance(blocks, np.ndarray) else blocks)


def _combined_sample(parts: TripParts, surveys: tuple[_Survey, ...], size: int) -> CheckedDemand:
    samples = [survey.sample for survey in surveys if survey.sample]
    if not samples:
        raise InputError("There are no trips in any of the parts. Check them, and any --where.")
    first = samples[0][0]
    sides = tuple(
        Places(np.concatenate([places.xy for places in side]), crs=first.crs, unit=first.unit)
        for side in zip(*samples, strict=True)
    )

    warnings = list(dict.fromkeys(warning for survey in surveys for warning in survey.warnings))
    if len(warnings) > _MOST_WARNINGS:
        more = counted(len(warnings) - _MOST_WARNINGS, "more warning")
        warnings[_MOST_WARNINGS:] = [f"The other parts gave {more}."]
    text = f"{counted(size, 'trip')} in {counted(len(surveys), 'part')} {parts.source.text}"
    source = parts.source._replace(text=text.strip(), warnings=tuple(warnings))
    return CheckedDemand(sides, source.places or size, source, is_listed=True)


def _combined_rows(by_part: list[SlowRows]) -> SlowRows:
    origins = np.concatenate([part.trips.origins for part in by_part])
    destinations = np.concatenate([part.trips.destinations for part in by_part])
    labels = {row: label for part in by_part for row, label in part.labels.items()}
    rows = np.concatenate([part.rows for part in by_part])
    return SlowRows(rows, ListedDemand(origins, destinations), labels)


# The rest runs on the workers.


def _check_part(trips: Trips | None, rules: _Rules) -> CheckedDemand | None:
    """None if the part holds no trip to make."""
    if trips is None or not len(trips.origins):
        return None
    if trips.weights is not None and not trips.weights.any():
        return None
    demand = check_demand(trips, rules.system)
    if not rules.skip_idle_trips:
        return demand
    if np.array_equal(demand.origins.xy, demand.destinations.xy):
        return None
    return demand.without_idle_trips()


def _survey(trips: Trips | None, sample_size: int, rules: _Rules) -> _Survey:
    size = 0 if trips is None else len(trips.origins)
    demand = _check_part(trips, rules)
    if demand is None:
        return _Survey(size)
    rows = np.arange(0, len(demand.origins), sample_step(len(demand.origins), sample_size))
    sample = tuple(take_places(side, rows) for side in demand.sides)
    return _Survey(size, sample, demand.source.warnings)


def _scan(
    trips: Trips | None,
    first_row: int,
    most: int,
    rules: _Rules,
    projection: Projection,
    times: TravelTimes,
) -> SlowRows | None:
    demand = _check_part(trips, rules)
    if demand is None:
        return None
    origins, destinations = (projection.to_local(side.xy, side.crs) for side in demand.sides)
    rows = slow_rows(ListedDemand(origins, destinations), times, most)
    labels = {
        first_row + row: _numbered_from(first_row, demand.labels(row, row)) for row in rows.tolist()
    }
    return SlowRows(first_row + rows, ListedDemand(origins[rows], destinations[rows]), labels)


def _numbered_from(first_row: int, labels: TripLabels) -> TripLabels:
    """Places with no ids go by their rows in the whole, and not in the part."""
    if isinstance(labels.origin, int):
        labels = labels._replace(origin=first_row + labels.origin)
    if isinstance(labels.destination, int):
        labels = labels._replace(destination=first_row + labels.destination)
    return labels
