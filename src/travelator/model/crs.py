"""Coordinate systems: reading their names, converting between them, and checking degrees."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from travelator.model.errors import InputError
from travelator.model.types import CrsLike, Floats, Mask

if TYPE_CHECKING:
    from pyproj import CRS

WGS84 = "EPSG:4326"
_KILOMETRES_IN_A_DEGREE = 111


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
    code = None if crs.is_bound else crs.to_epsg()  # a code would lose the datum shift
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


def globe_of(crs: CRS) -> CRS | None:
    """Longitude and latitude on a system's own datum, with any shift that it states to another."""
    from pyproj.crs import BoundCRS

    globe = crs.geodetic_crs
    if globe is None or not crs.is_bound:
        return globe
    return BoundCRS(globe, crs.target_crs, crs.coordinate_operation)


def degrees_in_unit(crs: CRS | None) -> float:
    """Of a geographic system, most of which count in degrees, and a few in grads."""
    if crs is None:
        return 1.0
    return round(math.degrees(crs.axis_info[0].unit_conversion_factor), 12)


def kilometres_outside_area(xy: Floats, crs: CRS) -> float:
    """Roughly how far a position is from the area that its system is meant for."""
    from pyproj import CRS, Transformer

    area = crs.area_of_use
    if area is None and crs.to_epsg() is not None:  # a definition in full may leave the area out
        area = CRS.from_epsg(crs.to_epsg() or 0).area_of_use
    if area is None or crs.geodetic_crs is None or area.bounds == (-180, -90, 180, 90):
        return 0.0
    lon, lat = Transformer.from_crs(crs, WGS84, always_xy=True).transform(*xy)
    if not math.isfinite(lon + lat):
        return math.inf
    width = (area.east - area.west) % 360 or 360
    past_west = (lon - area.west) % 360
    across = max(0, min(past_west - width, 360 - past_west)) * math.cos(math.radians(lat))
    along = max(0, area.south - lat, lat - area.north)
    return _KILOMETRES_IN_A_DEGREE * math.hypot(across, along)


def off_the_globe(xy: Floats, crs: CRS | None = None) -> Mask:
    """Which rows cannot be a longitude and a latitude: in degrees, or in that system's unit."""
    unit = degrees_in_unit(crs)
    x, y = xy.T if unit == 1 else xy.T * unit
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
