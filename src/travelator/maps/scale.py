"""How near is near, on one map."""

from typing import NamedTuple

import numpy as np

from travelator.model.phrases import roughly
from travelator.model.types import Points

USUAL_SNAP = 0.1  # metres
SMALLEST_MAP = 5.0  # metres; a smaller one is a model, or in the wrong unit, and is taken as plain

# Plain coordinates are taken to be rounded to this share of the map's size, and some ulps.
_PLAIN_ROUNDING = 1e-6
_ULPS = 64
_ROUNDING = 0.01  # metres, as of degrees to seven decimals
_PLAIN_SIZE = 100  # metres; for everyday sizes, a plain map is taken to be as large as this


class Scale(NamedTuple):
    """The tolerances of one map."""

    snap: float  # line ends and outlines this near are joined
    rounding: float  # and any two vertices this near
    size: float
    in_metres: bool

    def everyday(self, metres: float) -> float:
        """A length such as a wall's thickness. With no unit, it goes by the map's size."""
        if self.in_metres and self.size >= SMALLEST_MAP:
            return metres
        return metres * self.size / _PLAIN_SIZE

    def spelt(self, length: float) -> str:
        """For a message."""
        return roughly(length, self.in_metres)


def scale_of(points: Points, in_metres: bool, snap: float | None = None) -> Scale:
    """For the map that these points span. `snap` is the user's, if they gave one."""
    size = float(max(np.ptp(points.real), np.ptp(points.imag)))
    is_true_to_scale = in_metres and size >= SMALLEST_MAP
    rounding = _ROUNDING
    if not is_true_to_scale:
        rounding = _PLAIN_ROUNDING * size + _ULPS * float(np.spacing(np.abs(points).max()))
    if snap is None:
        snap = USUAL_SNAP if is_true_to_scale else rounding
    return Scale(snap, min(snap, rounding), size, in_metres)
