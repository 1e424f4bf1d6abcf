"""Coordinate systems: reading their names, and checking degrees."""

from typing import TYPE_CHECKING, Any

import numpy as np

from .errors import InputError
from .types import Floats, Mask

if TYPE_CHECKING:
    from pyproj import CRS

WGS84 = "EPSG:4326"


def parse_crs(crs: Any) -> "CRS | None":
    """Anything that pyproj takes, as a flat coordinate system. The GIS 'undefined' systems are none."""
    if crs is None:
        return None
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    try:
        parsed = CRS.from_user_input(crs)
    except CRSError:
        raise InputError(f"Unknown coordinate system {str(crs)[:80]!r}. Give a code such as {WGS84}.") from None
    if parsed.name.lower().startswith("undefined"):
        return None
    if parsed.is_geocentric or len(parsed.axis_info) < 2:
        raise InputError(f"{parsed.name} is not a map's coordinate system. Give one such as {WGS84}.")
    return parsed.to_2d() if len(parsed.axis_info) > 2 else parsed


def crs_name(crs: "CRS") -> str:
    """The code of a coordinate system where it has one, else its definition."""
    text = crs.to_string()
    if text.startswith("EPSG:"):
        return text
    code = crs.to_epsg()
    if code is None and crs.equals(WGS84, ignore_axis_order=True):
        return WGS84
    return text if code is None else f"EPSG:{code}"


def off_the_globe(xy: Floats) -> Mask:
    """Which rows cannot be a longitude and a latitude."""
    x, y = xy.T
    off: Mask = (y > 90) | (y < -90) | (x > 360) | (x < -360)
    return off


def degrees_advice(xy: Floats) -> str:
    """The likely fix for a pair that is off the globe."""
    pair = f"longitude {xy[0]:.10g}, latitude {xy[1]:.10g} is off the globe"
    if np.abs(xy).max() > 360:
        return f"{pair}. The numbers look projected: name their system with --crs (crs= in Python)."
    return f"{pair}. The columns may be swapped: longitude is x and comes first (see --x and --y)."
