"""Positions from given columns or geometries, with their coordinate system, and checked."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from travelator.files.cells import TOTAL, cell_text, parse_angle, split_pair
from travelator.files.columns import names
from travelator.files.columns.doubts import doubts_about
from travelator.files.columns.geometry import LINE, POINT, POLYGON, read_wkt
from travelator.files.columns.kinds import holds_pairs, holds_wkt, sample_of
from travelator.files.columns.numbers import Numbers, read_numbers
from travelator.files.columns.system import Origin, is_in_degrees, system_of_positions
from travelator.files.reading import Reading
from travelator.model.arrays import bounding_box, to_points
from travelator.model.crs import crs_name, degrees_advice, off_the_globe, parse_crs
from travelator.model.errors import InputError
from travelator.model.phrases import counted
from travelator.model.types import Floats, Indices, Mask, Shapes

if TYPE_CHECKING:
    from pyproj import CRS

# 0,0 stands for a missing position if the rest are farther from it than ten times their own
# spread, or than this.
_FAR_IN_DEGREES = 1
_FAR_IN_PROJECTED_UNITS = 1e5
_TOTAL_ROUNDING = 1e-3
_LONGEST_CRS_CODE = 30


class Positions(NamedTuple):
    """A position for each row of a table, unless `rows` says which row each is from."""

    xy: Floats
    columns: tuple[str, ...]  # that they were read from
    box: Floats  # the least and the most of `xy`, which spare a sound file a look at each row
    rows: Indices | None = None
    crs: CRS | None = None

    def describe_system(self, unit: str | None) -> str:
        """The coordinate system or the unit, for the summary."""
        if self.crs is not None:
            code = crs_name(self.crs)
            return code if len(code) < _LONGEST_CRS_CODE else self.crs.name
        system = f"in {unit}" if unit else "plain coordinates"
        return f"{system} on a line" if self.xy.ndim == 1 else system


def positions_from_columns(
    reading: Reading, columns: Sequence[str], skip_empty: bool = True
) -> Positions:
    """From an x and a y, or from one column of numbers, pairs or WKT.

    A row with no coordinates is skipped, or without `skip_empty` it is invalid.
    """
    cells = [reading.table.columns[name] for name in columns]
    in_degrees = False
    if len(columns) == 2:
        x, y = columns
        for doubt in doubts_about(reading.table, x, y, reading.options.get("unit")):
            reading.warn(doubt)
        in_degrees = _are_named_as_degrees(columns)
        numbers = read_numbers(reading, cells, "xy", in_degrees)
    elif holds_wkt(cells[0]):
        return positions_from_shapes(reading, read_wkt(reading, columns[0]), columns[0])
    elif holds_pairs(cells[0]):
        numbers, in_degrees = _read_pairs(reading, columns[0])
    else:
        numbers = read_numbers(reading, cells)

    box = bounding_box(numbers.values)
    if not np.isfinite(box).all():
        if skip_empty:
            reading.skip(np.all(numbers.is_empty, axis=1), "with no coordinates")
        _reject_non_numbers(reading, numbers.values, columns)
    _skip_row_of_totals(reading, numbers.values)

    xy = numbers.values if numbers.values.shape[1] == 2 else numbers.values[:, 0]
    origin = Origin.DEGREE_COLUMNS if in_degrees or numbers.has_angles else Origin.PLAIN_COLUMNS
    return _in_their_system(reading, Positions(xy, tuple(columns), box), origin)


def positions_from_shapes(reading: Reading, shapes: Shapes, wkt_column: str | None) -> Positions:
    """Each point is a position, and each polygon gives one inside it."""
    import shapely

    reading.skip(shapely.is_missing(shapes) | shapely.is_empty(shapes), "with no geometry")
    dimensions = shapely.get_dimensions(shapes)
    if reading.table.conventions.is_drawing:
        reading.skip(dimensions > POINT, "of the drawing, where only points are places")
    reading.skip(dimensions == LINE, "with a line, which is no place")
    xy, rows = shapely.get_coordinates(shapes, return_index=True)
    is_broken = np.isin(np.arange(len(shapes)), rows[~np.isfinite(xy).all(axis=1)])
    reading.reject(is_broken, lambda _: "a coordinate is missing, NaN or infinite.")

    shapes = np.where(reading.kept, shapes, np.array(None))
    is_polygon = shapely.get_dimensions(shapes) == POLYGON
    if is_polygon.any():
        shapes[is_polygon] = _point_inside_each(shapes[is_polygon], is_in_degrees(reading))
        polygons = counted(int(is_polygon.sum()), "polygon")
        reading.warn(f"each of {polygons} counts as one point inside it.")
    if (shapely.get_num_coordinates(shapes) > 1).any():
        reading.warn("each point of a multipoint counts as a place.")
    if shapely.has_z(shapes).any():
        reading.warn("heights (Z) are ignored.")

    xy, rows = shapely.get_coordinates(shapes, return_index=True)
    if wkt_column:
        positions = Positions(xy, (wkt_column,), bounding_box(xy), rows)
        return _in_their_system(reading, positions, Origin.WKT)
    return _in_their_system(reading, Positions(xy, (), bounding_box(xy), rows), Origin.GEOMETRY)


def _point_inside_each(polygons: Shapes, in_degrees: bool) -> Shapes:
    import shapely

    from travelator.model.polygons import each_across_180

    whole = each_across_180(polygons) if in_degrees else polygons
    centroids = shapely.centroid(whole)
    mended = shapely.make_valid(whole)
    is_inside: Mask = shapely.covers(mended, centroids)
    points: Shapes = np.where(is_inside, centroids, shapely.point_on_surface(mended))
    is_past_180 = (shapely.get_x(points) > 180) & ~shapely.equals_exact(whole, polygons)
    points[is_past_180] = shapely.transform(points[is_past_180], lambda xy: xy - (360, 0))
    return points


def _are_named_as_degrees(columns: Sequence[str]) -> bool:
    if all(names.axis_of(name) in (names.LONGITUDE, names.LATITUDE) for name in columns):
        return True
    return any(pair.in_degrees for pair in names.coordinate_pairs(columns))


def _read_pairs(reading: Reading, name: str) -> tuple[Numbers, bool]:
    """A column with two coordinates in each cell, as x and y, and whether they are in degrees."""
    table = reading.table
    crs = parse_crs(reading.options.get("crs"))
    expects_plain = bool(reading.options.get("unit") or (crs and not crs.is_geographic))
    first_axis = names.first_axis_in(name, expects_plain)
    y_is_first = first_axis.letter == "y"
    is_json_list = sample_of(table.columns[name])[0].startswith("[")  # as GeoJSON's lon, lat are
    if y_is_first and is_json_list and "lat" not in name.lower():
        reading.warn(f"{name} was read as latitude, longitude. If not, name it lon_lat.")

    firsts, seconds = np.array([_halves(text) for text in table.texts(name)], dtype=object).T
    example = parse_angle(firsts[(seconds != "").argmax()])
    if example is not None and example.axis:  # a compass letter outranks the name
        y_is_first = example.axis == "y"
    x_and_y = [seconds, firsts] if y_is_first else [firsts, seconds]
    numbers = read_numbers(reading, x_and_y, "xy", first_axis.in_degrees)

    xy = numbers.values
    if y_is_first and off_the_globe(xy).mean() > 0.5 and np.nanmax(np.abs(xy)) > 360:
        raise InputError(
            f"{table.name}: column {name} is not 'lat, lon'. Split it into x and y, and pass --crs."
        )
    return numbers, first_axis.in_degrees


def _halves(text: str) -> tuple[str, str]:
    """A cell that is no pair gets a half that is no number, so that its row is rejected."""
    if not text:
        return "", ""
    return split_pair(text) or ("?", "")


def _reject_non_numbers(reading: Reading, values: Floats, columns: Sequence[str]) -> None:
    table = reading.table
    is_bad = ~np.isfinite(values)

    def cause(row: int) -> str:
        name = columns[-1] if not is_bad[row, 0] else columns[0]
        text = cell_text(table.columns[name][row])
        if not text and table.conventions.nan_is_empty:
            return f"column {name} is empty."
        return f"column {name} holds {text or 'NaN'!r:.60}, which is not a coordinate."

    reading.reject(np.any(is_bad, axis=1), cause)


def _skip_row_of_totals(reading: Reading, values: Floats) -> None:
    table = reading.table
    if len(table) <= 2:
        return
    is_labelled = any(TOTAL.fullmatch(cell_text(column[-1])) for column in table.columns.values())
    if is_labelled and np.allclose(np.nansum(values[:-1], axis=0), values[-1], _TOTAL_ROUNDING):
        reading.skip(np.arange(len(table)) == len(table) - 1, "with the total of the others")


def _in_their_system(reading: Reading, positions: Positions, origin: Origin) -> Positions:
    """Settle the coordinate system, and reject the rows that cannot be in it."""
    is_kept = _are_kept(reading, positions)
    if not is_kept.any():
        return positions
    xy = positions.xy
    crs = system_of_positions(reading, xy if is_kept.all() else xy[is_kept], origin)
    if crs is not None and xy.ndim == 2 and not _is_plainly_sound(positions.box, crs):
        if crs.is_geographic:
            _reject_off_the_globe(reading, positions, crs)
        _reject_missing_zeros(reading, positions, crs)
    return positions._replace(crs=crs)


def _is_plainly_sound(box: Floats, crs: CRS) -> bool:
    if not np.isfinite(box).all():
        return False
    avoids_zero = (np.sign(box).prod(axis=0) > 0).any()
    return bool(avoids_zero and not (crs.is_geographic and off_the_globe(box, crs).any()))


def _reject_off_the_globe(reading: Reading, positions: Positions, crs: CRS) -> None:
    is_off = off_the_globe(positions.xy, crs) & _are_kept(reading, positions)

    def cause(row: int) -> str:
        if positions.rows is None:
            return degrees_advice(positions.xy[row])
        return degrees_advice(positions.xy[is_off & (positions.rows == row)][0])

    reading.reject(_rows_with(is_off, reading, positions), cause)


def _reject_missing_zeros(reading: Reading, positions: Positions, crs: CRS) -> None:
    is_zero = to_points(positions.xy) == 0
    if not is_zero.any():
        return
    others = positions.xy[~is_zero & _are_kept(reading, positions)]
    if not len(others):
        return
    far = _FAR_IN_DEGREES if crs.is_geographic else _FAR_IN_PROJECTED_UNITS
    spread = np.ptp(others, axis=0).max()
    if spread:
        far = min(far, 10 * spread)
    if np.abs(others).max(axis=1).min() <= far:
        return

    subject = "the position"
    if positions.columns:
        subject += f" in {' and '.join(positions.columns)}"
    reading.reject(
        _rows_with(is_zero, reading, positions),
        lambda _: f"{subject} is 0,0, far from the rest, which usually means that it is missing.",
    )


def _are_kept(reading: Reading, positions: Positions) -> Mask:
    """For each position, whether its row is kept."""
    return reading.kept if positions.rows is None else reading.kept[positions.rows]


def _rows_with(chosen: Mask, reading: Reading, positions: Positions) -> Mask:
    """For each row, whether it has one of the chosen positions."""
    if positions.rows is None:
        return chosen
    return np.isin(np.arange(len(reading.table)), positions.rows[chosen])
