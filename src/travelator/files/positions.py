"""Find the coordinates in a table, settle their coordinate system, and check them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..model.crs import WGS84, crs_name, degrees_advice, off_the_globe, parse_crs
from ..model.errors import InputError, counted
from ..model.types import Floats, Indices, Mask, limits_of, to_points
from . import names
from .columns import Numbers, geometries, is_numeric, parse_numbers, sample, wkt_columns
from .doubts import doubts
from .table import Options, Sieve, Table
from .values import TOTAL, degrees, halves, number, text, texts


class Positions(NamedTuple):
    """`rows` says which row of the table each position is from, where a row can give several."""

    xy: Floats
    crs: Any
    columns: tuple[str, ...]
    box: Floats  # the least and the most of `xy`, which spare a sound file a look at each row
    rows: Indices | None = None


def looks_like_degrees(xy: Floats) -> bool:
    """A compact set, well away from 0,0, that fits on the globe."""
    some = xy[:: 1 + len(xy) // 10_000]
    if some.ndim == 1 or not len(some) or off_the_globe(some).any() or not (some % 1).any():
        return False
    span = np.ptp(some, axis=0).max()
    return bool(span <= 20 and np.abs(some).max() > max(2 * span, 5))


def _system(table: Table, xy: Floats, hint: str, options: Options) -> Any:
    """`hint` is what the columns say: "degrees", "wkt", "own" for a layer's own geometry, or nothing."""
    given, own = parse_crs(options.get("crs")), parse_crs(table.crs) if hint else None
    if xy.ndim == 1:
        return given
    if own is not None and table.format != "geojson":
        if given is not None and crs_name(given) != crs_name(own):
            table.warnings.append(
                f"{table.name} states its own coordinate system, {crs_name(own)}, so --crs was not used for it."
            )
        return own
    if own is not None or hint == "degrees":
        if given is not None and given.is_geographic:
            return given
        if given is None and not options.get("unit"):
            return parse_crs(WGS84)
        # --crs or --unit is for another file, unless these numbers cannot be degrees or only GeoJSON says so.
        plain = off_the_globe(xy).mean() > 0.5 or (hint == "own" and given is None)
        return given if plain else parse_crs(WGS84)
    if given is None and not options.get("unit") and table.format != "tsplib" and looks_like_degrees(xy):
        if hint == "wkt":
            table.warnings.append(
                f"{table.name}: the WKT was taken as longitude and latitude. If not, pass --crs or --unit."
            )
            return parse_crs(WGS84)
        table.warnings.append(
            f"{table.name}: the coordinates look like degrees, but were taken as plain x and y. "
            f"If x is longitude and y latitude, pass --crs {WGS84}."
        )
    return given


def _checked(sieve: Sieve, found: Positions, hint: str, options: Options) -> Positions:
    """With the coordinate system settled, and the rows rejected that cannot be in it."""
    xy, rows = found.xy, slice(None) if found.rows is None else found.rows
    usable = sieve.kept[rows]
    crs = _system(sieve.table, xy if usable.all() else xy[usable], hint, options) if usable.any() else None
    if crs is None or xy.ndim == 1:
        return found._replace(crs=crs)

    def by_row(chosen: Mask) -> Mask:
        return chosen if found.rows is None else np.isin(np.arange(len(sieve.kept)), found.rows[chosen])

    box = found.box
    if (
        np.isfinite(box).all()
        and (np.sign(box).prod(axis=0) > 0).any()
        and not (crs.is_geographic and off_the_globe(box).any())
    ):
        return found._replace(crs=crs)
    if crs.is_geographic and (off := off_the_globe(xy) & usable).any():
        sieve.reject(
            by_row(off), lambda k: degrees_advice(xy[k] if found.rows is None else xy[off & (found.rows == k)][0])
        )
    zero = to_points(xy) == 0
    if zero.any() and len(others := xy[~zero & sieve.kept[rows]]):
        reach = min(10 * np.ptp(others, axis=0).max() or np.inf, 1 if crs.is_geographic else 1e5)
        if np.abs(others).max(axis=1).min() > reach:
            where = f"in {' and '.join(found.columns)} " if found.columns else ""
            sieve.reject(
                by_row(zero),
                lambda _: f"the position {where}is 0,0, far from the rest, which usually means that it is missing.",
            )
    return found._replace(crs=crs)


def _from_numbers(
    sieve: Sieve, parsed: Numbers, columns: Sequence[str], in_degrees: bool, options: Options, both: bool
) -> Positions:
    table, box = sieve.table, limits_of(parsed.values)
    if not np.isfinite(box).all():
        bad = ~np.isfinite(parsed.values)
        if not both:
            sieve.skip(parsed.empty.all(axis=1), "with no coordinates")

        def cause(row: int) -> str:
            column = columns[min(int(bad[row].argmax()), len(columns) - 1)]
            cell = text(table.columns[column][row]) or "NaN" * (table.format == "array")
            return (
                f"column {column} holds {cell!r:.60}, which is not a coordinate."
                if cell
                else f"column {column} is empty."
            )

        sieve.reject(bad.any(axis=1), cause)
    if len(table) > 2 and any(TOTAL.fullmatch(text(column[-1])) for column in table.columns.values()):
        total = np.allclose(np.nansum(parsed.values[:-1], axis=0), parsed.values[-1], rtol=1e-3)
        sieve.skip((np.arange(len(table)) == len(table) - 1) & total, "with the total of the others")
    xy = parsed.values[:, 0] if parsed.values.shape[1] == 1 else parsed.values
    return _checked(
        sieve, Positions(xy, None, tuple(columns), box), "degrees" * (in_degrees or parsed.in_degrees), options
    )


def from_shapes(sieve: Sieve, shapes: Any, column: str | None, options: Options) -> Positions:
    import shapely

    table = sieve.table
    sieve.skip(shapely.is_missing(shapes) | shapely.is_empty(shapes), "with no geometry")
    if table.format == "dxf":
        sieve.skip(shapely.get_dimensions(shapes) > 0, "of the drawing, where only points are places")
    sieve.skip(shapely.get_dimensions(shapes) == 1, "with a line, which is no place")
    xy, rows = shapely.get_coordinates(shapes, return_index=True)
    sieve.reject(
        np.isin(np.arange(len(shapes)), rows[~np.isfinite(xy).all(axis=1)]),
        lambda _: "a coordinate is missing, NaN or infinite.",
    )
    shapes = np.where(sieve.kept, shapes, None)
    if (areas := shapely.get_dimensions(shapes) == 2).any():
        middles = shapely.centroid(shapes[areas])
        mended = shapely.make_valid(shapes[areas])
        shapes[areas] = np.where(shapely.covers(mended, middles), middles, shapely.point_on_surface(mended))
    notes = {
        f"each of {counted(int(areas.sum()), 'polygon')} counts as one point inside it": areas.any(),
        "each point of a multipoint counts as a place": (shapely.get_num_coordinates(shapes) > 1).any(),
        "heights (Z) are ignored": shapely.has_z(shapes).any(),
    }
    table.warnings += [f"{table.name}: {note}." for note, applies in notes.items() if applies]
    xy, rows = shapely.get_coordinates(shapes, return_index=True)
    return _checked(
        sieve,
        Positions(xy, None, (column,) if column else (), limits_of(xy), rows),
        "wkt" if column else "own",
        options,
    )


def is_pair(column: Any) -> bool:
    """Whether a column holds two coordinates in each cell."""
    cells = sample(column) if column.dtype.kind in "OSU" else []
    pairs = sum(
        len(cell) < 80 and number(cell) is None and halves(cell) is not None and not degrees(cell) for cell in cells
    )
    return bool(cells) and 2 * pairs >= len(cells)


def from_columns(sieve: Sieve, columns: Sequence[str], options: Options, both: bool = False) -> Positions:
    """From an x and a y, or from one column of numbers, pairs or WKT. With `both`, empty is invalid too."""
    table = sieve.table
    cells = [table.columns[column] for column in columns]
    if len(columns) == 2:
        table.warnings += [f"{table.name}: {doubt}" for doubt in doubts(table, columns, options)]
        axes = [names.axis_of(column) for column in columns]
        in_degrees = all(axis and axis[1] for axis in axes) or any(pair.in_degrees for pair in names.pairs_in(columns))
        return _from_numbers(
            sieve, parse_numbers(table, cells, options, "xy", in_degrees), columns, in_degrees, options, both
        )
    if columns[0] in wkt_columns(table):
        return from_shapes(sieve, geometries(sieve, columns[0]), columns[0], options)
    if not is_pair(cells[0]):
        return _from_numbers(sieve, parse_numbers(table, cells, options), columns, False, options, both)
    crs = parse_crs(options.get("crs"))
    y_first, in_degrees = names.order_in(columns[0], bool(options.get("unit") or (crs and not crs.is_geographic)))
    if y_first and "lat" not in columns[0].lower() and sample(cells[0])[0].startswith("["):
        table.warnings.append(f"{table.name}: {columns[0]} was read as latitude, longitude. If not, name it lon_lat.")
    parts = np.array([halves(cell) or (cell and "?", "") for cell in texts(cells[0])], dtype=object)
    if lettered := degrees(parts[(parts[:, 1] != "").argmax(), 0]):
        y_first = lettered[1] == "y" if lettered[1] else y_first
    parsed = parse_numbers(table, list(parts.T[:: -1 if y_first else 1]), options, "xy", in_degrees)
    if y_first and off_the_globe(parsed.values).mean() > 0.5 and np.nanmax(np.abs(parsed.values)) > 360:
        raise InputError(f"{table.name}: column {columns[0]} is not 'lat, lon'. Split it into x and y, and pass --crs.")
    return _from_numbers(sieve, parsed, columns, in_degrees, options, both)


def agreed_pair(table: Table, pairs: list[names.Pair], options: Options, flags: str) -> tuple[str, str]:
    """The pair of columns to use, provided that its rivals give the same positions."""
    pairs = [pair for pair in pairs if any(is_value_column(table, column) for column in pair[:2])] or pairs[:1]
    if (crs := parse_crs(options.get("crs"))) is not None and not crs.is_geographic:
        pairs = [pair for pair in pairs if not pair.in_degrees] or pairs
    pairs.sort(key=lambda pair: not pair.in_degrees)
    if len(pairs) > 1:
        found = [
            parse_numbers(table, [table.columns[c] for c in p[:2]], options, "xy", p.in_degrees).values for p in pairs
        ]
        with np.errstate(invalid="ignore"):
            differ = any((np.abs(other - found[0]) > 1e-4).any() for other in found[1:])
        if differ:
            rivals = "; ".join(f"{pair.x} and {pair.y}" for pair in pairs)
            raise InputError(
                f"{table.name} has rival coordinate columns that disagree: {rivals}. Choose with {flags}. "
                f"Its columns are: {table.listing()}."
            )
        return max(zip(pairs, found, strict=True), key=lambda each: np.isfinite(each[1]).sum())[0][:2]
    return pairs[0][:2]


def is_value_column(table: Table, column: str) -> bool:
    return is_numeric(table.columns[column]) or any(map(degrees, sample(table.columns[column])[:5]))


def _guess_columns(table: Table, options: Options) -> Sequence[str]:
    if pairs := names.pairs_in(table.columns):
        return agreed_pair(table, pairs, options, "--x and --y")
    if len(single := wkt_columns(table) or [name for name, column in table.columns.items() if is_pair(column)]) == 1:
        return single
    asked = {table.has(name) for name in (options.get("id"), options.get("weight")) if name}
    numeric = [name for name in table.columns if name not in asked and is_value_column(table, name)]
    if table.headless and len(numeric) == 3:  # the first may count the rows
        counter = parse_numbers(table, [table.columns[numeric[0]]], options).values[:, 0]
        numeric = numeric[1:] if len(table) > 2 and counter[0] in (0, 1) and (np.diff(counter) == 1).all() else numeric
    if len(numeric) == 2 and (
        table.headless or (table.format == "frame" and not table.paths and len(table.columns) == 2)
    ):
        return numeric
    numeric = [name for name in numeric if name not in names.id_columns(numeric)]
    lone_axes = [axis for name in table.columns if (axis := names.axis_of(name)) not in (None, ("x", False))]
    if (
        len(numeric) == 1
        and not lone_axes
        and (table.headless or len(table.columns) == 1 or names.is_along(numeric[0]))
    ):
        return numeric
    raise InputError(
        f"Cannot tell which columns of {table.name} are the coordinates. Name them with --x and --y, "
        f"or --x alone for places on a line. Its columns are: {table.listing()}."
    )


def find_positions(sieve: Sieve, options: Options) -> Positions:
    table = sieve.table
    if options.get("y") and not options.get("x"):
        raise InputError("--y needs --x as well.")
    if asked := [
        table.find(name, flag) for name, flag in ((options.get("x"), "--x"), (options.get("y"), "--y")) if name
    ]:
        return from_columns(sieve, asked, options)
    if table.geometry is not None:
        return from_shapes(sieve, table.geometry, None, options)
    return from_columns(sieve, _guess_columns(table, options), options)
