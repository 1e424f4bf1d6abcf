"""Keep only the places inside some polygons. Importing this module imports Shapely."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import shapely

from travelator.files.options import Options, asked_layers
from travelator.files.readers.areas import read_area
from travelator.model.crs import convert
from travelator.model.errors import InputError
from travelator.model.source import Source, merge_sources, warning_of
from travelator.model.types import Floats, Mask, TableLike
from travelator.model.units import metres_in

if TYPE_CHECKING:
    from pyproj import CRS


def are_in_area(
    source: TableLike, xy: Floats, crs: CRS | None, unit: str | None, options: Options
) -> tuple[Mask, Source]:
    """Which positions lie in the area or on its edge, and how the area was read."""
    if xy.ndim == 1:
        raise InputError("The places lie on a line, and --area in the plane. Use --where instead.")
    own: Options = {"layer": asked_layers(options), "encoding": options.get("encoding")}
    area = read_area(source, "area", own | {"crs": options.get("crs")})
    read = area.source
    if crs is not None and area.crs is not None:
        xy = convert(xy, crs, area.crs)
    elif area.crs is not None and area.crs_is_sure:
        warning = "The places have no coordinate system, so the area's own was ignored. See --crs."
        read = merge_sources([read, warning_of(warning)])
    elif unit and area.drawing_unit:
        from travelator.maps.drawing_unit import unit_that_fits

        own_size = metres_in(area.drawing_unit) / metres_in(unit)
        corners = shapely.get_coordinates(area.polygons)
        xy = xy / unit_that_fits(corners, xy, [own_size, 1.0], holds_places=False)

    shape = shapely.union_all(area.polygons)
    shapely.prepare(shape)
    x, y = xy.T
    system = area.crs or crs
    turns = (0, 360, -360) if system is not None and system.is_geographic else (0,)
    return np.any([shapely.intersects_xy(shape, x + turn, y) for turn in turns], axis=0), read
