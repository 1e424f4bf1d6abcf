"""Where ends may stand: any polygons, as a tree of convex hulls that closes in on their convex pieces."""

from functools import cached_property
from typing import Any

import numpy as np
import shapely

from ..model.types import Floats, Points, Shape, to_points
from .cone import Ends, Sides


def _corners(shape: Shape) -> Points:
    return to_points(shapely.get_coordinates(shape))


class Region:
    """Some of the site's triangles. An end in the region is relaxed to their convex hull."""

    def __init__(self, triangles: Any) -> None:
        self._triangles = triangles
        hull = shapely.convex_hull(shapely.multipolygons(triangles))
        self.convex = len(triangles) == 1 or hull.area <= shapely.area(triangles).sum() * (1 + 1e-13)
        ring = _corners(shapely.orient_polygons(hull))
        inward = 1j * np.diff(ring) / np.abs(np.diff(ring))
        self.sides: Sides = tuple(zip(ring[:-1].tolist(), inward.tolist(), strict=True))

    @cached_property
    def halves(self) -> tuple["Region", "Region"]:
        centres = shapely.get_coordinates(shapely.centroid(self._triangles))
        order = np.argsort(centres[:, np.ptp(centres, axis=0).argmax()], kind="stable")
        low, high = np.array_split(self._triangles[order], 2)
        return Region(low), Region(high)


class Site:
    def __init__(self, shape: Shape) -> None:
        self.shape = shape
        shapely.prepare(shape)
        self.corners = _corners(shape)
        self.size = float(abs(complex(np.ptp(self.corners.real), np.ptp(self.corners.imag))))
        # Ends are pulled a hair inside, so that they stay inside through later rounding.
        self.hair = 1e-11 * self.size + 8 * float(np.spacing(np.abs(self.corners).max()))
        inner = shape.buffer(-self.hair, join_style="mitre")
        self._inner = shape if inner.is_empty else inner
        self._cuts: dict[tuple[complex, complex], tuple[complex, float]] = {}

    @cached_property
    def whole(self) -> Region:
        triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(self.shape))
        return Region(triangles[shapely.area(triangles) > 0])

    def covers(self, points: Points) -> Any:
        return shapely.intersects_xy(self.shape, points.real, points.imag)

    def nearest(self, point: complex) -> complex:
        if shapely.contains_xy(self._inner, point.real, point.imag):
            return point
        return complex(_corners(shapely.shortest_line(self._inner, shapely.Point(point.real, point.imag)))[0])

    def branches(self, ends: Ends, regions: tuple[Region, ...]) -> list[tuple[int, tuple[Region, ...]]]:
        """If an end stands off the site, that end and the regions with each half of its own."""
        for k, region in enumerate(regions):
            if not region.convex and abs(self.nearest(ends[k]) - ends[k]) > 10 * self.hair:
                return [(k, (*regions[:k], half, *regions[k + 1 :])) for half in region.halves]
        return []

    def cuts(self, centres: Points, reaches: Points) -> tuple[Points, Floats]:
        """For squares centre + reach * (±1 ± i), half-planes that hold their part of the site.

        Each is Re(conj(normal) (x - centre)) <= offset. It is empty if the square misses the site.
        """
        keys = list(zip(centres.tolist(), reaches.tolist(), strict=True))
        if new := [key for key in dict.fromkeys(keys) if key not in self._cuts]:
            self._cuts.update(zip(new, map(self._cut, new), strict=True))
        normals, offsets = zip(*(self._cuts[key] for key in keys), strict=True)
        return np.array(normals), np.array(offsets)

    def _cut(self, key: tuple[complex, complex]) -> tuple[complex, float]:
        centre, reach = key
        ring = centre + reach * np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j])
        square = shapely.polygons(np.column_stack([ring.real, ring.imag]))
        if self.shape.covers(square):
            return 0j, 0.0
        part = shapely.convex_hull(self.shape.intersection(square))
        if part.is_empty:
            return 0j, -1.0
        # Of the hull's sides, take the one that cuts deepest into the square.
        corners = _corners(part) - centre
        sides = np.diff(corners)
        normals = np.concatenate([1j * sides, -1j * sides, [reach]])
        normals = normals[normals != 0] / np.abs(normals[normals != 0])
        offsets = (normals.conj()[:, None] * corners).real.max(axis=1)
        k = ((normals.conj()[:, None] * (ring - centre)).real.max(axis=1) - offsets).argmax()
        return complex(normals[k]), float(offsets[k])
