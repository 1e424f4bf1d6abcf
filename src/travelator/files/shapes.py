"""Read sites and floor plans."""

from typing import Any

import numpy as np
import shapely

from ..model.crs import off_the_globe, parse_crs
from ..model.demand import numbers
from ..model.errors import InputError, counted
from ..model.polygons import Area, polygons_in
from ..model.types import Floats
from .columns import geometries
from .formats import read_table
from .positions import looks_like_degrees
from .table import Options, Sieve, Table, conditions


def layer_crs(table: Table, xy: Floats, crs: Any) -> tuple[Any, bool]:
    """A layer's own system, else `crs`; and whether it is sure enough to stand for places that have none.

    GeoJSON is in degrees by its standard, but is often used for plain coordinates all the same.
    """
    if not np.isfinite(xy).all():
        raise InputError(f"{table.name} has a coordinate that is NaN or infinite. Mend or remove that {table.noun}.")
    assumed = table.format == "geojson" and len(xy)
    if table.crs is None or (assumed and off_the_globe(xy).any()):
        return parse_crs(crs), True
    return parse_crs(table.crs), not assumed or looks_like_degrees(xy) or bool(np.ptp(xy, axis=0).max() < 0.5)


def read_area(source: Any, role: str, where: Any = None, layer: Any = None, crs: Any = None) -> Area:
    if isinstance(source, Area):
        return source
    options: Options = {"where": where, "layer": layer}
    table = read_table(source, role, options)
    table.narrow(conditions(options), "--floor-plan-where")
    sieve = Sieve(table, options, droppable=False)
    shapes = geometries(sieve) if len(table) else None
    shapes = np.empty(0, dtype=object) if shapes is None else shapes
    crs, sure = layer_crs(table, shapely.get_coordinates(shapes), crs)
    if table.format == "dxf":  # drawings hold outlines, not areas
        outlines = shapely.force_2d(shapes[shapely.is_closed(shapes)])
        shapes = np.append(shapes[shapely.get_dimensions(shapes) == 2], shapely.build_area(shapely.union_all(outlines)))
    elif len(shapes):
        sieve.skip(shapely.get_dimensions(shapes) < 2, "with no polygon")
    if not len(polygons := polygons_in(shapes)):
        raise InputError(
            f"The {role} is empty: {table.name} holds no polygon with any area. Give polygons, as GeoJSON or WKT."
        )
    return Area(polygons, crs, sure, table.source(f"a {role} of {counted(len(polygons), 'polygon')} from {table.name}"))


def read_stretches(source: Any) -> Floats:
    """A site on a line, of shape (n, 2): given as (from, to) pairs, or as what some polygons cover of the x axis."""
    if isinstance(source, list | tuple | np.ndarray) and not any(hasattr(item, "geom_type") for item in source):
        stretches = numbers(source, "stretches of the site")
        stretches = stretches[None] if stretches.shape == (2,) else stretches
    else:
        shape = shapely.union_all(read_area(source, "site").polygons)
        axis = shapely.LineString([(shape.bounds[0], 0), (shape.bounds[2], 0)])
        stretches = shapely.bounds(shapely.get_parts(shape.intersection(axis)))[:, ::2]
        stretches = stretches[stretches[:, 0] < stretches[:, 1]]
    if stretches.shape[1:] != (2,) or not (
        len(stretches) and np.isfinite(stretches).all() and (np.diff(stretches) > 0).all()
    ):
        raise InputError(
            "The site is empty. On a line, give (from, to) pairs with from below to, or polygons across y = 0."
        )
    return stretches
