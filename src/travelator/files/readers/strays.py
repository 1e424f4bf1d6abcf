"""One place far from all the rest decides the worst trip, and is often a typing error."""

import numpy as np

from travelator.files.columns.positions import Positions
from travelator.files.reading import Reading
from travelator.model.arrays import sample_step, to_points
from travelator.model.phrases import first_few
from travelator.model.places import Places, id_of
from travelator.model.types import Column, Floats, Indices

_MOST_STRAYS = 3  # and no more than one, plus one in twenty of the places
_TIMES_FARTHER = 5  # from the middle, than all the rest


def warn_of_strays(reading: Reading, positions: Positions, ids: Column | None) -> None:
    """Name any strays among the positions, each of which has its row."""
    strays = _find_strays(positions)
    if not len(strays):
        return
    assert positions.rows is not None
    table = reading.table
    names = [f"({table.noun} {number})" for number in table.row_numbers[positions.rows[strays]]]
    if ids is not None:
        places = Places(positions.xy, ids=ids)
        names = [f"{id_of(places, k)} {name}" for k, name in zip(strays, names, strict=True)]
    reading.warn(f"far from all the rest, and likely to decide the result: {first_few(names)}.")


def _find_strays(positions: Positions) -> Indices:
    none = np.empty(0, np.intp)
    points = to_points(positions.xy)
    if len(points) <= _MOST_STRAYS:
        return none
    low, high = (complex(*corner) for corner in positions.box)
    in_degrees = positions.crs is not None and positions.crs.is_geographic
    if in_degrees and not (high - low).real <= 180:  # the places may lie across 180°
        points = (points.real - points.real[0] + 180) % 360 + 1j * points.imag

    sample = points[:: sample_step(len(points), 10_000)]
    middle = complex(_median(sample.real), _median(sample.imag))
    reach_of_the_rest = np.sort(np.abs(sample - middle))[-_MOST_STRAYS - 1]
    if abs(high - low) < _TIMES_FARTHER * reach_of_the_rest:  # which spares a pass over them all
        return none

    distances = np.abs(points - middle)
    far = np.flatnonzero(distances >= distances.max() / _TIMES_FARTHER)
    are_few = len(far) <= min(1 + len(points) // 20, _MOST_STRAYS)
    rest_are_spread = np.count_nonzero(distances) > len(far)
    return far if are_few and rest_are_spread else none


def _median(values: Floats) -> float:
    """NumPy's own imports `numpy.ma`, which takes longer than reading a small file."""
    ordered = np.sort(values)
    return float(ordered[(len(values) - 1) // 2] + ordered[len(values) // 2]) / 2
