"""Which coordinate system a table's numbers are in."""

from __future__ import annotations

from enum import Enum, auto
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from travelator.files.reading import Reading
from travelator.model.crs import WGS84, crs_name, looks_like_degrees, off_the_globe, parse_crs
from travelator.model.errors import InputError
from travelator.model.types import CrsLike, Floats

if TYPE_CHECKING:
    from pyproj import CRS

_WIDEST_SURE_SPAN = 0.5  # GeoJSON that spans less than this is in degrees, wherever it lies


class Origin(Enum):
    """Where in a table some coordinates were found."""

    PLAIN_COLUMNS = auto()
    DEGREE_COLUMNS = auto()  # by their names, or by the way that they are written
    WKT = auto()
    GEOMETRY = auto()  # the layer's own


def system_of_positions(reading: Reading, xy: Floats, origin: Origin) -> CRS | None:
    """The file's own word comes first, then the user's, and last the look of the numbers."""
    table = reading.table
    given = parse_crs(reading.options.get("crs"))
    own = None if origin is Origin.PLAIN_COLUMNS else parse_crs(reading.crs)
    if xy.ndim == 1:
        return given
    if own is not None and not table.conventions.crs_is_assumed:
        if given is not None and crs_name(given) != crs_name(own):
            reading.warnings.append(
                f"{table.name} states its own coordinate system, {crs_name(own)}, so --crs was "
                "not used for it."
            )
        return own
    if own is not None or origin is Origin.DEGREE_COLUMNS:
        return _degrees_unless_overruled(reading, xy, origin, given)

    user_said_nothing = given is None and not (reading.options.get("unit") or table.unit)
    if user_said_nothing and table.conventions.may_be_degrees and looks_like_degrees(xy):
        if origin is Origin.WKT:
            reading.warn(
                "the WKT was taken as longitude and latitude. If not, pass --crs or --unit."
            )
            return parse_crs(WGS84)
        reading.warn(
            "the coordinates look like degrees, but were taken as plain x and y. "
            f"If x is longitude and y latitude, pass --crs {WGS84}."
        )
    return given


def _degrees_unless_overruled(
    reading: Reading, xy: Floats, origin: Origin, given: CRS | None
) -> CRS | None:
    if given is not None and given.is_geographic:
        return given
    if given is None and not reading.options.get("unit"):
        return parse_crs(WGS84)
    # The user gave a projected system or a unit. That is meant for another file, unless these
    # numbers cannot be degrees, or it is a unit and only GeoJSON's standard says that they are.
    cannot_be_degrees = off_the_globe(xy).mean() > 0.5
    if cannot_be_degrees or (origin is Origin.GEOMETRY and given is None):
        return given
    return parse_crs(WGS84)


def is_in_degrees(reading: Reading) -> bool:
    """Whether a table's geometries are, by its own word or the user's."""
    if reading.table.conventions.crs_is_assumed and reading.options.get("unit"):
        return False
    crs = parse_crs(reading.crs or reading.options.get("crs"))
    return crs is not None and crs.is_geographic


class LayerSystem(NamedTuple):
    """The coordinate system of some streets or polygons."""

    crs: CRS | None
    is_sure: bool  # sure enough to stand for places that state none


def system_of_layer(reading: Reading, xy: Floats, given: CrsLike) -> LayerSystem:
    """A layer's own system, or else the user's.

    GeoJSON is in degrees by its standard, but is often used for plain coordinates all the same.
    """
    table = reading.table
    if not np.isfinite(xy).all():
        raise InputError(
            f"{table.name} has a coordinate that is NaN or infinite. "
            f"Mend or remove that {table.noun}."
        )
    is_assumed = table.conventions.crs_is_assumed and len(xy) > 0
    if reading.crs is None or (is_assumed and off_the_globe(xy).any()):
        return LayerSystem(parse_crs(given), is_sure=True)
    if not is_assumed:
        return LayerSystem(parse_crs(reading.crs), is_sure=True)
    span = max(min(np.ptp(xy[:, 0]), np.ptp(xy[:, 0] % 360)), np.ptp(xy[:, 1]))
    is_small = bool(span < _WIDEST_SURE_SPAN)
    return LayerSystem(parse_crs(reading.crs), is_sure=is_small or looks_like_degrees(xy))
