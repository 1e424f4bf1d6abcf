"""Coordinate systems: reading their names, converting between them, and checking degrees."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from travelator.model.errors import InputError
from travelator.model.types import CrsLike, Floats, Mask

if TYPE_CHECKING:
    from pyproj import CRS

WGS84 = "EPSG:4326"


def parse_crs(crs: CrsLike) -> CRS | None:
    """Anything that pyproj takes, as a flat system. A GIS's "undefined" systems are None."""
    if crs is None:
        return None
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    try:
        parsed = CRS.from_user_input(crs)
    except CRSError:
        raise InputError(
            f"Unknown coordinate system {str(crs)[:80]!r}. Give a code such as {WGS84}."
        ) from None
    if parsed.name.lower().startswith("undefined"):
        return None
    if parsed.is_geocentric or len(parsed.axis_info) < 2:
        raise InputError(
            f"{parsed.name} is not a map's coordinate system. Give one such as {WGS84}."
        )
    if len(parsed.axis_info) > 2:
        return parsed.to_2d()
    return parsed


def crs_name(crs: CRS) -> str:
    """The code of a coordinate system where it has one, and else its definition."""
    definition = crs.to_string()
    if definition.startswith("EPSG:"):
        return definition
    code = crs.to_epsg()
    if code is not None:
        return f"EPSG:{code}"
    if crs.equals(WGS84, ignore_axis_order=True):
        return WGS84
    return definition


def convert(xy: Floats, source: CRS, target: CRS) -> Floats:
    """Coordinates in another system, x or longitude first."""
    if source == target:
        return xy
    from pyproj import Transformer
    from pyproj.exceptions import ProjError

    try:
        transformer = Transformer.from_crs(source, target, always_xy=True)
    except ProjError:
        raise InputError(
            "The inputs' coordinate systems cannot be converted. Save them in one system."
        ) from None
    converted = np.column_stack(transformer.transform(xy[:, 0], xy[:, 1]))
    finite = np.isfinite(converted).all(axis=1)
    if not finite.all():
        point = xy[finite.argmin()].tolist()
        raise InputError(f"The point {point} lies outside its coordinate system. Check --crs.")
    return converted


def off_the_globe(xy: Floats) -> Mask:
    """Which rows cannot be a longitude and a latitude."""
    x, y = xy.T
    off: Mask = (y > 90) | (y < -90) | (x > 360) | (x < -360)
    return off


def degrees_advice(xy: Floats) -> str:
    """What is wrong with a pair that is off the globe, and the likely fix."""
    fault = f"longitude {xy[0]:.10g}, latitude {xy[1]:.10g} is off the globe"
    if np.abs(xy).max() > 360:
        fix = "The numbers look projected: name their system with --crs (crs= in Python)."
    else:
        fix = "The columns may be swapped: longitude is x and comes first (see --x and --y)."
    return f"{fault}. {fix}"


def looks_like_degrees(xy: Floats) -> bool:
    """Whether coordinates make a compact set that fits on the globe, well away from 0,0."""
    sample = xy[:: 1 + len(xy) // 10_000]
    if sample.ndim == 1 or not len(sample) or off_the_globe(sample).any():
        return False
    has_fractions = (sample % 1).any()
    span = np.ptp(sample, axis=0).max()
    return bool(has_fractions and span <= 20 and np.abs(sample).max() > max(2 * span, 5))
