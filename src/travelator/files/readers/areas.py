"""Read sites and floor plans. Importing this module imports Shapely."""

from typing import Literal

import numpy as np
import shapely

from travelator.files.columns.geometry import POLYGON, read_geometries
from travelator.files.columns.system import system_of_layer
from travelator.files.formats.source import read_table
from travelator.files.options import Layer, Options, Where, allowed_values
from travelator.files.reading import Reading
from travelator.model.arrays import as_numbers
from travelator.model.errors import InputError
from travelator.model.phrases import counted
from travelator.model.polygons import Area, polygons_in
from travelator.model.types import CrsLike, Floats, Shapes, TableLike


def read_area(
    source: TableLike,
    role: Literal["site", "floor plan"],
    where: Where = None,
    layer: Layer = None,
    crs: CrsLike = None,
) -> Area:
    """The polygons of a file or a table. `crs` is for a source that states none."""
    if isinstance(source, Area):
        return source
    options: Options = {"where": where, "layer": layer}
    table = read_table(source, role, options).where(allowed_values(options), "--floor-plan-where")
    reading = Reading(table, options, may_drop_rows=False)
    shapes = read_geometries(reading) if len(table) else None
    if shapes is None:
        shapes = np.empty(0, dtype=object)
    system = system_of_layer(reading, shapely.get_coordinates(shapes), crs)

    if table.conventions.is_drawing:
        shapes = _areas_of_drawing(shapes)
    elif len(shapes):
        reading.skip(shapely.get_dimensions(shapes) < POLYGON, "with no polygon")
    polygons = polygons_in(shapes)
    if not len(polygons):
        raise InputError(
            f"The {role} is empty: {table.name} holds no polygon with any area. "
            "Give polygons, as GeoJSON or WKT."
        )
    text = f"a {role} of {counted(len(polygons), 'polygon')} from {table.name}"
    return Area(polygons, system.crs, system.is_sure, reading.source(text))


def _areas_of_drawing(shapes: Shapes) -> Shapes:
    """A drawing's polygons, and what its closed outlines enclose."""
    outlines = shapely.force_2d(shapes[shapely.is_closed(shapes)])
    enclosed = shapely.build_area(shapely.union_all(outlines))
    return np.append(shapes[shapely.get_dimensions(shapes) == POLYGON], enclosed)


def read_stretches(source: TableLike) -> Floats:
    """A site on a line, as rows of (from, to): as given, or what polygons cover of the x axis."""
    is_sequence = isinstance(source, list | tuple | np.ndarray) and not isinstance(source, Area)
    if is_sequence and not any(hasattr(item, "geom_type") for item in source):
        stretches = np.atleast_2d(as_numbers(source, "stretches of the site"))
    else:
        stretches = _stretches_under(read_area(source, "site"))

    are_pairs = stretches.shape[1:] == (2,) and len(stretches) > 0
    if not (are_pairs and np.isfinite(stretches).all() and (np.diff(stretches) > 0).all()):
        raise InputError(
            "The site is empty. On a line, give (from, to) pairs with from below to, or polygons "
            "across y = 0."
        )
    return stretches


def _stretches_under(area: Area) -> Floats:
    shape = shapely.union_all(area.polygons)
    west, _, east, _ = shape.bounds
    pieces = shapely.get_parts(shape.intersection(shapely.LineString([(west, 0), (east, 0)])))
    starts, _, stops, _ = shapely.bounds(pieces).T
    stretches: Floats = np.column_stack([starts, stops])[starts < stops]
    return stretches
