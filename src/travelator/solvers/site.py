"""Where ends may stand: any polygons, as a tree of convex hulls that closes in on them."""

from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
import shapely

from travelator.model.arrays import to_xy
from travelator.model.polygons import corners_of, covers
from travelator.model.types import Floats, Mask, Points, Shape, Shapes
from travelator.solvers.ends import Ends, Side, Sides

# Ends are pulled this share of the site's size inside, and some units of rounding more, so that
# they stay inside through later rounding.
_MARGIN = 1e-11
_MARGIN_IN_ULPS = 8

_MARGINS_OFF_SITE = 10  # an end farther out than this many margins is truly outside
_AREA_ROUNDING = 1e-13
_SQUARE = np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j])


class Region:
    """Some of the site's triangles. An end in the region is relaxed to their convex hull."""

    def __init__(self, triangles: Shapes) -> None:
        self._triangles = triangles
        hull = shapely.convex_hull(shapely.multipolygons(triangles))
        fills_its_hull = hull.area <= shapely.area(triangles).sum() * (1 + _AREA_ROUNDING)
        self.is_convex = len(triangles) == 1 or fills_its_hull
        ring = corners_of(shapely.orient_polygons(hull))
        inward = 1j * np.diff(ring) / np.abs(np.diff(ring))
        self.sides: Sides = tuple(map(Side, ring[:-1].tolist(), inward.tolist()))

    @cached_property
    def halves(self) -> tuple["Region", "Region"]:
        """The triangles in two sets, parted across the region's longer side."""
        centres = shapely.get_coordinates(shapely.centroid(self._triangles))
        longer_axis = np.ptp(centres, axis=0).argmax()
        order = np.argsort(centres[:, longer_axis], kind="stable")
        low, high = np.array_split(self._triangles[order], 2)
        return Region(low), Region(high)


Regions: TypeAlias = tuple[Region, ...]  # one for each end


class _Cut(NamedTuple):
    """The half-plane normal · (x - centre) <= offset, for a square with that centre."""

    normal: complex
    offset: float


_NO_CUT = _Cut(0j, 0.0)
_EMPTY_CUT = _Cut(0j, -1.0)


class Site:
    """Polygons in local coordinates."""

    def __init__(self, shape: Shape) -> None:
        self.shape = shape
        shapely.prepare(shape)
        self.corners = corners_of(shape)
        size = abs(complex(np.ptp(self.corners.real), np.ptp(self.corners.imag)))
        ulp = float(np.spacing(np.abs(self.corners).max()))
        self.margin = _MARGIN * size + _MARGIN_IN_ULPS * ulp
        inner = shape.buffer(-self.margin, join_style="mitre")
        self._inner = shape if inner.is_empty else inner
        self._cuts: dict[tuple[complex, complex], _Cut] = {}

    @cached_property
    def whole(self) -> Region:
        """The root of the tree of regions."""
        triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(self.shape))
        return Region(triangles[shapely.area(triangles) > 0])

    def covers(self, points: Points) -> Mask:
        """Which points lie on the site."""
        return covers(self.shape, points)

    def nearest(self, point: complex) -> complex:
        """The nearest point that is safely on the site."""
        if shapely.contains_xy(self._inner, point.real, point.imag):
            return point
        line = shapely.shortest_line(self._inner, shapely.Point(point.real, point.imag))
        return complex(corners_of(line)[0])

    def branches(self, ends: Ends, regions: Regions) -> list[tuple[int, Regions]]:
        """If an end stands off the site: that end, and the regions with each half of its own."""
        for end, region in enumerate(regions):
            if region.is_convex:
                continue
            if abs(self.nearest(ends[end]) - ends[end]) > _MARGINS_OFF_SITE * self.margin:
                before = regions[:end]
                after = regions[end + 1 :]
                return [(end, (*before, half, *after)) for half in region.halves]
        return []

    def cuts(self, centres: Points, reaches: Points) -> tuple[Points, Floats]:
        """For the squares centre + reach (±1 ± i), half-planes that hold their part of the site.

        Each is normal · (x - centre) <= offset. It is empty if the square misses the site.
        """
        squares = list(zip(centres.tolist(), reaches.tolist(), strict=True))
        for square in squares:
            if square not in self._cuts:
                self._cuts[square] = self._deepest_cut(*square)
        normals, offsets = zip(*(self._cuts[square] for square in squares), strict=True)
        return np.array(normals), np.array(offsets)

    def _deepest_cut(self, centre: complex, reach: complex) -> _Cut:
        """Of the sides of the hull of the square's part of the site, the one that cuts most off."""
        corners = centre + reach * _SQUARE
        square = shapely.polygons(to_xy(corners))
        if self.shape.covers(square):
            return _NO_CUT
        hull = shapely.convex_hull(self.shape.intersection(square))
        if hull.is_empty:
            return _EMPTY_CUT

        hull_corners = corners_of(hull) - centre
        sides = np.diff(hull_corners)
        normals = np.concatenate([1j * sides, -1j * sides, [reach]])
        normals = normals[normals != 0]
        normals = normals / np.abs(normals)
        offsets = _reach_along(normals, hull_corners)
        deepest = (_reach_along(normals, corners - centre) - offsets).argmax()
        return _Cut(complex(normals[deepest]), float(offsets[deepest]))


def _reach_along(directions: Points, points: Points) -> Floats:
    """How far some points reach in each direction."""
    reach: Floats = (directions.conj()[:, None] * points).real.max(axis=1)
    return reach
