"""Which unit a drawing is in. It states one, but often only its program's default."""

import math

import numpy as np

from travelator.maps.scale import SMALLEST_MAP
from travelator.model.phrases import roughly
from travelator.model.projection import Projection
from travelator.model.source import UNREAD, Source, noting, warning_of
from travelator.model.types import Floats
from travelator.model.units import metres_in

_MARGIN = 0.1  # a share of the drawing's size, by which places may lie outside it
_LEAST_FILLING_OF_SITE = 0.05  # the places' size over a site's
_MOST_FILLING_OF_SITE = 200
_BUNCHED = 0.002  # places that span less of the drawing than this may be in another unit


def size_of_unit(
    stated: str | None,
    given: str | None,
    corners: Floats,
    places: Floats,
    projection: Projection,
    holds_places: bool,
) -> tuple[float, Source]:
    """How many of the places' units make one of a map's, and what to say of it.

    `stated` is a drawing's own unit, and `given` the one that the user gave for the map. A floor
    plan holds the places, and a site for the links' ends need not.
    """
    if projection.metres is None or projection.in_degrees:
        return 1.0, UNREAD
    other = 1.0 if given is None else metres_in(given) / projection.metres
    if stated is None:
        return other, UNREAD

    own = metres_in(stated) / projection.metres
    stated = "inches" if stated == "in" else stated
    size = unit_that_fits(corners, places, [own, other], holds_places)
    if not math.isclose(size, own, rel_tol=1e-5):
        return size, warning_of(
            f"The drawing says that it is in {stated}, but was taken to be in "
            f"{given or 'the unit of the places'}, under which the places lie in it."
        )
    across = float(np.ptp(corners, axis=0).max()) * size * projection.metres
    if holds_places and across < SMALLEST_MAP:
        return size, warning_of(
            f"The drawing is only {roughly(across, in_metres=True)} across, if it is in {stated} "
            "as it says. If it is not, name its unit with --unit."
        )
    if holds_places and 0 < _filling(corners * size, places) < _BUNCHED:
        return size, warning_of(
            f"The places fill only a speck of the drawing, which is in {stated}. If they are in "
            "another unit, name it with --unit."
        )
    return size, noting(f"The drawing is in {stated}, as it says.")


def unit_that_fits(
    corners: Floats, places: Floats, sizes: list[float], holds_places: bool
) -> float:
    """Of some sizes of a drawing's unit, the one under which the places lie in it and fill it.

    The sizes are in the places' own unit. A tie goes to the first.
    """

    def fit(size: float) -> tuple[bool, float]:
        filling = _filling(corners * size, places)
        if not holds_places:
            return _LEAST_FILLING_OF_SITE < filling < _MOST_FILLING_OF_SITE, 0.0
        low = corners.min(axis=0) * size
        high = corners.max(axis=0) * size
        margin = _MARGIN * (high - low).max()
        is_inside = ((places >= low - margin) & (places <= high + margin)).all(axis=1)
        return bool(is_inside.mean() >= 0.5), -abs(math.log(filling or 1))

    return max(sizes, key=fit) if len(places) else sizes[0]


def _filling(corners: Floats, places: Floats) -> float:
    if not len(places):
        return 0.0
    return float(np.ptp(places, axis=0).max() / (np.ptp(corners, axis=0).max() or 1))
