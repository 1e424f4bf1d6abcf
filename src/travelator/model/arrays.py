"""Users' numbers as checked arrays, and coordinates as the engine's points."""

import numpy as np
from numpy.typing import ArrayLike

from travelator.model.errors import InputError
from travelator.model.phrases import counted
from travelator.model.runs import in_threads, share_rows
from travelator.model.types import Column, Floats, Points, Position

# Smaller input is copied, so that a plan cannot change with the caller's array.
MOST_COPIED = 1 << 20

_LARGEST_COORDINATE = 1e150  # its square is still finite
_ROWS_SIDE_BY_SIDE = 512


def as_numbers(values: object, name: str) -> Floats:
    """Real numbers as a read-only, contiguous array. `name` says what they are, for errors."""
    try:
        array = _as_floats(values).view()
    except (TypeError, ValueError):
        raise InputError(
            f"The {name} must be real numbers in rows of equal length. "
            "To read a file, use tv.read_places."
        ) from None
    array.flags.writeable = False
    return array


def _as_floats(values: object) -> Floats:
    # Only a subclass can be masked. Asking that first spares the import of `numpy.ma`.
    is_subclass = isinstance(values, np.ndarray) and type(values) is not np.ndarray
    if is_subclass and np.ma.is_masked(values):
        values = np.ma.array(values, dtype=float).filled(np.nan)
    array = np.asarray(values)
    if array.dtype.kind in "cMm":
        raise TypeError("complex numbers, dates and durations are not real numbers")
    if array.size < MOST_COPIED:
        return np.array(array, dtype=np.float64, order="C")
    return np.asarray(array, dtype=np.float64, order="C")


def as_coordinates(values: ArrayLike, name: str) -> Floats:
    """Finite coordinates of shape (n, 2), or (n,) on a line."""
    xy = as_numbers(values, name)
    if xy.size == 0:
        raise InputError(f"There are no {name}. Give at least one.")
    if xy.ndim == 2 and xy.shape[1] == 1:
        xy = xy[:, 0]
    if xy.ndim == 0 or xy.shape[1:] not in ((), (2,)):
        raise InputError(
            f"The {name} have shape {xy.shape}. Give (n, 2) for x and y, or (n,) for a line."
        )
    _check_finite(xy, name)
    return xy


def _check_finite(xy: Floats, name: str) -> None:
    # The sum of squares finds NaN, infinity and overflow in one pass, with no copy.
    flat = xy.reshape(-1)
    shares = [flat[share] for share in share_rows(len(flat))]
    if sum(in_threads(_sum_of_squares, shares)) < _LARGEST_COORDINATE**2:
        return
    sound = (np.abs(xy.reshape(len(xy), -1)) < _LARGEST_COORDINATE).all(axis=1)
    bad_rows = np.flatnonzero(~sound)
    if len(bad_rows):
        row = bad_rows[0]
        raise InputError(
            f"Row {row} of the {name} is {xy[row].tolist()}: coordinates must be finite, not NaN, "
            f"and below {_LARGEST_COORDINATE:g}. Mend or drop {counted(len(bad_rows), 'such row')}."
        )


def _sum_of_squares(values: Floats) -> float:
    with np.errstate(over="ignore", invalid="ignore"):
        return float(np.einsum("i,i", values, values))


def as_weights(values: ArrayLike | None, rows: int) -> Floats | None:
    """One finite weight, zero or more, for each of some rows."""
    if values is None:
        return None
    weights = as_numbers(values, "weights")
    if weights.shape != (rows,):
        raise InputError(
            f"The weights have shape {weights.shape}. Give one for each of the {rows:,} rows."
        )
    sound = np.isfinite(weights) & (weights >= 0)
    if not sound.all():
        row = int(sound.argmin())
        raise InputError(
            f"The weight of row {row} is {weights[row]}. Weights must be finite and not negative."
        )
    return weights


def to_points(xy: Floats) -> Points:
    """Rows of x and y as complex numbers, with no copy where possible. A line stays as it is."""
    if xy.ndim == 1:
        return xy
    return np.ascontiguousarray(xy, dtype=np.float64).view(np.complex128)[:, 0]


def to_xy(points: Points) -> Floats:
    """Complex numbers as a last axis of x and y."""
    return np.ascontiguousarray(points, dtype=np.complex128)[..., None].view(np.float64)


def to_positions(xy: Floats) -> list[Position]:
    """Coordinates as plain pairs, or as plain numbers on a line."""
    if xy.ndim == 1:
        return list(xy.tolist())
    return [(x, y) for x, y in xy.tolist()]


def sample_step(size: int, most: int) -> int:
    """The step that takes an even sample of at most `most` from `size` rows."""
    return 1 + size // most


def total_weights(values: Column, weights: Floats) -> tuple[Column, Floats]:
    """The distinct values in order, and the sum of the weights of each."""
    distinct, which = np.unique(values, return_inverse=True)
    return distinct, np.bincount(which, weights).astype(np.float64)


def bounding_box(xy: Floats) -> Floats:
    """The least and the most of each column, as two rows."""
    # NumPy reduces narrow rows slowly, so many rows are first laid side by side.
    width = xy.shape[1]
    whole = len(xy) // _ROWS_SIDE_BY_SIDE * _ROWS_SIDE_BY_SIDE
    few = xy[whole:]
    if whole:
        wide = xy[:whole].reshape(-1, _ROWS_SIDE_BY_SIDE * width)
        lows = wide.min(axis=0).reshape(-1, width)
        highs = wide.max(axis=0).reshape(-1, width)
        few = np.concatenate([lows, highs, few])
    return np.array([few.min(axis=0, initial=np.inf), few.max(axis=0, initial=-np.inf)])


def middle_and_reach(groups: list[Points]) -> tuple[complex, float]:
    """From a sample: the middle of some groups of points, and how far they reach from it."""
    sample = np.concatenate([points[:: sample_step(len(points), 10_000)] for points in groups])
    middle = complex(sample.mean())
    return middle, float(np.abs(sample - middle).max())
