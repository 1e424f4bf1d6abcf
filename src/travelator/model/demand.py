"""Who travels: all pairs of places, origins to destinations, listed trips, or across floors."""

from collections.abc import Sequence, Sized
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .crs import parse_crs
from .errors import InputError, counted
from .types import Floats, Indices
from .units import metres_in

_COPIED = 1 << 20  # smaller input is copied, so that a plan cannot change with the caller's array
_LARGEST = 1e150  # squares stay finite


@dataclass(frozen=True)
class Source:
    """How some input was read, for the summary."""

    text: str = ""
    warnings: tuple[str, ...] = ()
    paths: tuple[Path, ...] = ()  # never to be overwritten
    places: int | None = None  # the rows of a file of places that trips were joined to

    @staticmethod
    def merged(sources: Sequence["Source"], text: str = "") -> "Source":
        warnings = tuple(dict.fromkeys(warning for source in sources for warning in source.warnings))
        return Source(text, warnings, tuple(path for source in sources for path in source.paths))


def numbers(values: Any, name: str) -> Floats:
    """Real numbers as a read-only, contiguous array."""
    try:
        if np.ma.is_masked(values):
            values = values.astype(float).filled(np.nan)
        array = np.asarray(values)
        if array.dtype.kind in "cMm":
            raise TypeError
        array = np.array(array, dtype=np.float64, order="C", copy=array.size < _COPIED or None).view()
    except (TypeError, ValueError):
        raise InputError(
            f"The {name} must be real numbers in rows of equal length. To read a file, use tv.read_places."
        ) from None
    array.flags.writeable = False
    return array


def coordinates(values: Any, name: str) -> Floats:
    """Finite coordinates of shape (n, 2), or (n,) on a line."""
    xy = numbers(values, name)
    if xy.size == 0:
        raise InputError(f"There are no {name}. Give at least one.")
    if xy.ndim == 2 and xy.shape[1] == 1:
        xy = xy[:, 0]
    if xy.ndim == 0 or xy.shape[1:] not in ((), (2,)):
        raise InputError(f"The {name} have shape {xy.shape}. Give (n, 2) for x and y, or (n,) for a line.")
    flat = xy.reshape(-1)
    with np.errstate(over="ignore", invalid="ignore"):
        sound = np.einsum("i,i", flat, flat) < _LARGEST**2  # one pass finds NaN, infinity and overflow
    if not sound and (bad := ~(np.abs(xy.reshape(len(xy), -1)) < _LARGEST).all(axis=1)).any():
        row = int(bad.argmax())
        raise InputError(
            f"Row {row} of the {name} is {xy[row].tolist()}: coordinates must be finite, not NaN, and below "
            f"{_LARGEST:g}. Mend or drop {counted(int(bad.sum()), 'such row')}."
        )
    return xy


def _weights(values: ArrayLike | None, rows: int) -> Floats | None:
    if values is None:
        return None
    weights = numbers(values, "weights")
    if weights.shape != (rows,):
        raise InputError(f"The weights have shape {weights.shape}. Give one for each of the {rows:,} rows.")
    if not (good := np.isfinite(weights) & (weights >= 0)).all():
        row = int(good.argmin())
        raise InputError(f"The weight of row {row} is {weights[row]}. Weights must be finite and not negative.")
    return weights


def _labels(values: ArrayLike | None, name: str, rows: int) -> NDArray[Any] | None:
    if values is None:
        return None
    labels = values if isinstance(values, np.ndarray) else np.array(values, dtype=object)
    labels = labels.copy() if labels.size < _COPIED // 8 else labels
    if labels.shape != (rows,):
        raise InputError(f"The {name} have shape {labels.shape}. Give one for each of the {rows:,} places.")
    return labels


def _decoded(labels: NDArray[Any] | None) -> NDArray[Any] | None:
    """A large file's labels stay bytes until they are needed."""
    if labels is None or labels.dtype.kind != "S":
        return labels
    return np.array([label.decode(errors="replace").strip() for label in labels.tolist()], dtype=object)


def _label(labels: NDArray[Any] | None, row: int) -> Any:
    one = None if labels is None else _decoded(labels[row : row + 1])
    label = None if one is None else one[0]
    return label.item() if isinstance(label, np.generic) else label


class Places:
    """Places with every trip between them.

    `xy` has shape (n, 2), x or longitude first, or (n,) on a line. `crs` or `unit` makes lengths metres and
    times seconds. `ids` identify the places, and `names` are shown beside them. A trip's weight is the product of
    its two places' `weights`.
    """

    def __init__(
        self,
        xy: ArrayLike,
        *,
        crs: Any = None,
        unit: str | None = None,
        ids: ArrayLike | None = None,
        weights: ArrayLike | None = None,
        names: ArrayLike | None = None,
    ) -> None:
        self.xy = coordinates(xy, "places")
        self.crs = parse_crs(crs)
        self.unit = unit
        self._ids, self._names = _labels(ids, "ids", len(self)), _labels(names, "names", len(self))
        self.weights = _weights(weights, len(self))
        self._source = Source()
        if unit is not None:
            metres_in(unit)
        if self.crs is not None and unit is not None:
            raise InputError("The places have a coordinate system, which sets their unit. Drop --unit.")
        if self.crs is not None and self.xy.ndim == 1:
            raise InputError("Places on a line have no coordinate system. Give their unit instead.")

    @cached_property
    def ids(self) -> NDArray[Any] | None:
        return _decoded(self._ids)

    @cached_property
    def names(self) -> NDArray[Any] | None:
        return _decoded(self._names)

    def __len__(self) -> int:
        return len(self.xy)

    def __repr__(self) -> str:
        return f"<Places: {self._source.text or counted(len(self), 'place')}>"


def id_of(places: Places, row: int) -> Any:
    """A place's id, or its row number if it has none."""
    label = _label(places._ids, row)
    return int(row) if label in (None, "") or label != label else label


def name_of(places: Places, row: int) -> str | None:
    name = _label(places._names, row)
    return name if isinstance(name, str) and name else None


def _columns(places: Places) -> dict[str, Any]:
    return {"xy": places.xy, "ids": places._ids, "weights": places.weights, "names": places._names}


def changed(places: Places, **changes: Any) -> Places:
    """A copy with other values for some arguments."""
    arguments: dict[str, Any] = {**_columns(places), "crs": places.crs, "unit": places.unit, **changes}
    copy = Places(**arguments)
    copy._source = places._source
    return copy


def take(places: Places, rows: Indices) -> Places:
    """Some of the places, under the ids that they had."""
    return changed(places, **{"ids": rows} | {k: v[rows] for k, v in _columns(places).items() if v is not None})


@dataclass(frozen=True, eq=False)
class Between:
    """A trip from every origin to every destination."""

    origins: Any
    destinations: Any


class Trips:
    """Listed trips: row i of `origins` to row i of `destinations`. Dask collections stay where they are."""

    def __init__(self, origins: Any, destinations: Any, weights: Any = None) -> None:
        self.origins = origins
        self.destinations = destinations
        self.weights = weights
        self._source = Source()
        if all(
            isinstance(side, Sized) and not (isinstance(side, str) or is_lazy(side)) for side in (origins, destinations)
        ):
            if len(origins) != len(destinations):
                raise InputError(
                    f"There are {len(origins):,} origins and {len(destinations):,} destinations. "
                    "Trips pairs them row by row; for every origin to every destination, use tv.Between."
                )
            self.weights = _weights(weights, len(origins))

    def __repr__(self) -> str:
        return f"<Trips: {self._source.text}>" if self._source.text else "<Trips>"


@dataclass(frozen=True, eq=False)
class TripParts:
    """Listed trips too many to hold: delayed Dask tasks that each give a `Trips`."""

    parts: Sequence[Any]
    source: Source


@dataclass(frozen=True, eq=False)
class Floors:
    """A trip between every two places on different levels. `levels` has a label for each place."""

    places: Any
    levels: ArrayLike


def is_lazy(values: object) -> bool:
    """Whether this is a Dask collection."""
    return hasattr(values, "__dask_graph__")


Demand: TypeAlias = Places | Between | Trips | TripParts | Floors | ArrayLike | Path | None
