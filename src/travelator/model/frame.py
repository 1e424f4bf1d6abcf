"""The flat frame in which a problem is solved, and the way to and from the user's coordinates."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .crs import crs_name, degrees_advice, off_the_globe, parse_crs
from .errors import InputError
from .types import Floats, Points, Shape, to_points, to_xy
from .units import metres_in

if TYPE_CHECKING:
    from pyproj import CRS

_EARTH_RADIUS = 6_371_000.0
_SAMPLE = 4096  # places that settle the centre of the projection


def transform(xy: Floats, source: Any, target: Any) -> Floats:
    """Coordinates in another system, x or longitude first."""
    if source == target:
        return xy
    from pyproj import Transformer
    from pyproj.exceptions import ProjError

    try:
        transformer = Transformer.from_crs(source, target, always_xy=True)
    except ProjError:
        raise InputError("The inputs' coordinate systems cannot be converted. Save them in one system.") from None
    moved = np.column_stack(transformer.transform(xy[:, 0], xy[:, 1]))
    if not (finite := np.isfinite(moved).all(axis=1)).all():
        raise InputError(f"The point {xy[finite.argmin()].tolist()} lies outside its coordinate system. Check --crs.")
    return moved


class Frame:
    """Ground metres around some places, or their plain coordinates.

    Places on the globe are flattened by the azimuthal equidistant projection about their centre. For projected
    input the frame is turned to the input's own axes, which angles and the Manhattan norm refer to.
    """

    def __init__(self, places: Sequence[Floats], crs: "CRS | None" = None, unit: str | None = None) -> None:
        self.crs = crs
        self.crs_name = None if crs is None else crs_name(crs)
        self.on_line = places[0].ndim == 1
        self.in_degrees = crs is not None and crs.is_geographic
        self._globe = None if crs is None else crs.geodetic_crs
        self.metres = None if unit is None else metres_in(unit)
        if crs is None:
            return
        if self.on_line:
            raise InputError("Positions on a line have no coordinate system. Drop the crs.")
        self.metres = 1.0 if self.in_degrees else crs.axis_info[0].unit_conversion_factor
        if self._globe is None:
            return
        self._geod: Any = self._globe.get_geod()
        self._degree = math.degrees(self._globe.axis_info[0].unit_conversion_factor)
        self._to_360 = self.in_degrees and any(xy[:, 0].max() > 180 for xy in places)
        sample = np.concatenate([xy[:: 1 + len(xy) // _SAMPLE] for xy in places])
        self._centre = _middle(self._degrees(sample, crs))
        self._turn = 1 + 0j
        if not self.in_degrees:
            east = self.local(self.user(np.zeros(1)) + np.array([1.0, 0.0]))[0]
            self._turn = abs(east) / east

    def _degrees(self, xy: Floats, crs: "CRS") -> Floats:
        if crs.is_geographic and (bad := off_the_globe(xy)).any():
            raise InputError(f"Row {bad.argmax()}: {degrees_advice(xy[bad.argmax()])}")
        return transform(xy, crs, self._globe) * self._degree

    def local(self, xy: Floats, crs: Any = None) -> Points:
        """The user's coordinates as points of the frame. With no `crs` they are in the places' own."""
        if (xy.ndim == 1) != self.on_line:
            raise InputError(
                "Some of the input lies on a line and some in the plane. "
                "Give one number for every position, or x and y for every position."
            )
        if self._globe is None or self.crs is None:
            return to_points(xy if self.metres in (None, 1.0) else xy * self.metres)
        lon, lat = self._degrees(xy, parse_crs(crs) or self.crs).T
        bearing, _, distance = self._geod.inv(*(np.full(len(xy), c) for c in self._centre), lon, lat)
        points: Points = distance * np.exp(1j * np.radians(90 - bearing)) * self._turn
        return points

    def user(self, points: Points) -> Floats:
        """Points of the frame in the places' coordinates."""
        if self._globe is None:
            return (np.real(points) if self.on_line else to_xy(points)) / (self.metres or 1.0)
        points = points / self._turn
        centre = (np.full(len(points), c) for c in self._centre)
        lon, lat, _ = self._geod.fwd(*centre, 90 - np.angle(points, deg=True), np.abs(points))
        xy = np.column_stack([lon % 360 if self._to_360 else lon, lat]) / self._degree
        return transform(xy, self._globe, self.crs)

    def local_shape(self, shape: Shape, crs: Any = None) -> Shape:
        """A geometry in the frame."""
        import shapely

        return shapely.transform(shape, lambda xy: to_xy(self.local(xy, crs)))

    def distortion(self, points: Points) -> float:
        """The most by which flattening stretches a length among these points, relatively."""
        if self._globe is None:
            return 0.0
        arc = min(float(np.abs(points).max()) / _EARTH_RADIUS, 3.0)
        return 1 / float(np.sinc(arc / math.pi)) - 1


def _middle(degrees: Floats) -> tuple[float, float]:
    """Near the centre of the smallest cap that holds the points. Unit vectors know no seam at 180°."""
    lon, lat = np.radians(degrees).T
    vectors = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    x, y, z = (vectors.min(axis=0) + vectors.max(axis=0)) / 2
    return math.degrees(math.atan2(y, x)), math.degrees(math.atan2(z, math.hypot(x, y)))
