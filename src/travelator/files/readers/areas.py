"""Read polygons: a site, or the area that places must lie in. This imports Shapely."""

from typing import Literal

import numpy as np
import shapely

from travelator.files.columns.geometry import POLYGON, read_geometries
from travelator.files.columns.system import system_of_layer
from travelator.files.formats.source import read_table
from travelator.files.options import Options
from travelator.files.reading import Reading
from travelator.model.arrays import as_numbers, to_points
from travelator.model.errors import InputError
from travelator.model.phrases import counted
from travelator.model.polygons import Area, across_180, polygons_in
from travelator.model.types import Floats, Shapes, TableLike


def read_area(source: TableLike, role: Literal["site", "area"], options: Options) -> Area:
    """The polygons of a file or a table, or what a drawing's lines enclose."""
    if isinstance(source, Area):
        return source
    reading = Reading(read_table(source, role, options), options, may_drop_rows=False)
    shapes = shapes_of(reading)
    if reading.table.conventions.is_drawing:
        shapes = _enclosed_by(shapes)
    elif len(shapes):
        reading.skip(shapely.get_dimensions(shapes) < POLYGON, "with no polygon")
    return area_of(reading, shapes, role)


def shapes_of(reading: Reading) -> Shapes:
    """A geometry, or None, for each row. There are none if the table has no geometries."""
    shapes = read_geometries(reading) if len(reading.table) else None
    return np.empty(0, dtype=object) if shapes is None else shapes


def area_of(reading: Reading, shapes: Shapes, role: str) -> Area:
    """The polygons among a table's shapes, of which there must be some."""
    table = reading.table
    system = system_of_layer(reading, shapely.get_coordinates(shapes), reading.options.get("crs"))
    if system.is_sure and system.crs is not None and system.crs.is_geographic:
        shapes = across_180(shapes)
    polygons = polygons_in(shapes)
    if not len(polygons):
        fault = (
            f"The {role} is empty: {table.name} holds no polygon with any area. "
            "Give polygons, as GeoJSON or WKT."
        )
        if table.incomplete:
            fault += ' Its ways lack their nodes: ask Overpass for "out geom".'
        raise InputError(fault)
    text = f"a {role} of {counted(len(polygons), 'polygon')} from {table.name}"
    return Area(polygons, system.crs, system.is_sure, reading.source(text), table.unit)


def _enclosed_by(shapes: Shapes) -> Shapes:
    from travelator.maps.outlines import enclosed_by
    from travelator.maps.scale import scale_of

    corners = to_points(shapely.get_coordinates(shapes))
    if not len(corners):
        return shapes
    enclosed = enclosed_by(shapes, np.empty(0, complex), scale_of(corners, in_metres=False))
    return np.array([enclosed.shape], dtype=object)


def read_stretches(source: TableLike) -> Floats:
    """A site on a line, as rows of (from, to): as given, or what polygons cover of the x axis."""
    is_sequence = isinstance(source, list | tuple | np.ndarray) and not isinstance(source, Area)
    if is_sequence and not any(hasattr(item, "geom_type") for item in source):
        stretches = np.atleast_2d(as_numbers(source, "stretches of the site"))
    else:
        stretches = _stretches_under(read_area(source, "site", {}))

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
