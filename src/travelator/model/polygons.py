"""Polygons, as sites and floor plans use them. Importing this module imports Shapely."""

from typing import Any, NamedTuple

import numpy as np
import shapely

from .demand import Source
from .frame import Frame
from .types import Points, Shape, to_points


def polygons_in(shapes: Any) -> Any:
    """The polygons among some geometries, however they are nested, mended where they cross themselves."""
    parts = shapely.get_parts(shapely.get_parts(shapely.make_valid(shapely.force_2d(shapes))))
    return parts[shapely.area(parts) > 0]


def rings(shape: Shape) -> list[Points]:
    """The closed rings of some polygons, with the inside on their left."""
    parts = shapely.get_rings(shapely.orient_polygons(shapely.get_parts(shape)))
    return [to_points(shapely.get_coordinates(ring)) for ring in parts]


class Area(NamedTuple):
    """Polygons in the user's coordinates."""

    polygons: Any
    crs: Any
    sure: bool  # of `crs`
    source: Source

    def local(self, frame: Frame, follow_edges: bool = False) -> Shape:
        """One geometry in the frame. With `follow_edges`, long edges keep the curve that flattening gives them."""
        polygons = self.polygons
        if frame.crs is not None and not self._crosses_the_seam():
            # Joined before they are flattened, pieces that touch cannot drift apart.
            polygons = shapely.union_all(polygons)
            if follow_edges and (self.crs or frame.crs).is_geographic:
                x0, y0, x1, y1 = polygons.bounds
                polygons = shapely.segmentize(polygons, max(5e-4, (x1 - x0 + y1 - y0) / 200))
        return shapely.union_all(polygons_in(frame.local_shape(polygons, self.crs)))

    def _crosses_the_seam(self) -> bool:
        x0, _, x1, _ = shapely.bounds(self.polygons).T
        return bool(np.any((x1 - x0 > 180) & (np.maximum(-x0, x1) <= 180)))
