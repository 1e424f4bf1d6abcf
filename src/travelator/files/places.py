"""Read places."""

from typing import Any, Unpack

import numpy as np

from ..model.crs import crs_name
from ..model.demand import Floors, Places, id_of
from ..model.errors import InputError, counted, some
from ..model.types import Floats, Indices, to_points
from . import names
from .columns import is_numeric, read_weights, sample
from .formats import read_table
from .positions import Positions, find_positions
from .table import Options, Sieve, Table, conditions
from .values import texts


def read_places(source: Any, **options: Unpack[Options]) -> Places:
    """Read places from a file, "-" for standard input, or a data frame.

    The options are the command's flags: `x`, `y`, `id`, `weight`, `where`, `layer`, `crs`, `unit`, `encoding`,
    `decimal` and `skip_invalid`. Warnings reach the plan that is made from the places.
    """
    return places_in(Sieve(open_table(source, "places", options), options), options)[0]


def read_floors(source: Any, floor: str, **options: Unpack[Options]) -> Floors:
    """Read places as `read_places` does, with their levels from the column `floor`."""
    table = open_table(source, "places", options)
    sieve, levels = Sieve(table, options), texts(table.columns[table.find(floor, "--floor")])
    places, rows = places_in(sieve, options, (levels == "", f"column {floor} gives no level."))
    return Floors(places, levels[rows])


def open_table(source: Any, role: str, options: Options) -> Table:
    table = read_table(source, role, options)
    if table.format == "plan":
        raise InputError(f"{table.name} is a saved plan, which holds no {role}. Pass it with --links or --existing.")
    if not len(table):
        raise InputError(f"{table.name} has no {table.noun}s: there are no {role} in it.")
    table.narrow(conditions(options))
    return table


def system_text(found: Positions, unit: str | None) -> str:
    if found.crs is not None:
        return crs_name(found.crs) if len(crs_name(found.crs)) < 30 else found.crs.name
    return (f"in {unit}" if unit else "plain coordinates") + " on a line" * (found.xy.ndim == 1)


def _label_columns(table: Table, used: tuple[str, ...], options: Options) -> tuple[str | None, str | None]:
    """The column of ids, and that of names to show beside them."""
    free = [name for name in table.columns if name not in used and name != options.get("weight")]
    head = {name: table.columns[name][:200] for name in free}

    def telling(name: str) -> bool:
        return 2 * len(set(texts(head[name])) - {""}) > min(len(table), 200) * (0.5 if name in titles else 1)

    titles = names.name_columns(free)
    title = next(filter(telling, titles), None)
    if asked := options.get("id"):
        key: str | None = table.find(asked, "--id")
    else:
        words = [name for name in free if sample(head[name]) and not is_numeric(head[name])]
        words = (
            words[:1]
            if table.noun == "row"
            else ["osm_id"] * ("osm_id" in words) or words[:1] * (table.format != "dxf")
        )
        key = next(filter(telling, [*names.id_columns(free), *titles, *words]), None)
    return key, title if title != key else None


def places_in(sieve: Sieve, options: Options, invalid: tuple[Any, str] | None = None) -> tuple[Places, Indices]:
    """The places, and the position in the table of each one's row."""
    table = sieve.table
    found = find_positions(sieve, options)
    if invalid is not None:
        sieve.reject(invalid[0], lambda _: invalid[1])
    weights = read_weights(sieve, options)
    rows = np.arange(len(table)) if found.rows is None else found.rows
    xy, rows = (found.xy, rows) if sieve.kept.all() else (found.xy[sieve.kept[rows]], rows[sieve.kept[rows]])
    if not len(rows):
        raise InputError(f"There are no places in {table.name}. {' '.join(table.warnings)}".strip())

    def column(name: str | None) -> Any:
        cells = None if name is None else table.columns[name]
        cells = cells if cells is None or cells.dtype.kind == "S" else texts(cells)
        return cells if cells is None or (found.rows is None and len(rows) == len(table)) else cells[rows]

    key, title = _label_columns(table, found.columns, options)
    unit = options.get("unit") if found.crs is None else None
    ids = column(key) if key or len(rows) == len(table) else rows
    places = Places(
        xy, crs=found.crs, unit=unit, ids=ids, names=column(title), weights=None if weights is None else weights[rows]
    )
    _warn_of_strays(table, places, rows, found.box)
    how = [
        f"columns {' and '.join(found.columns)}"
        if len(found.columns) > 1
        else "".join(f"column {c}" for c in found.columns)
    ]
    how += [
        system_text(found, unit),
        f"named by {key}" * bool(key),
        f"weighted by {options.get('weight')}" * (weights is not None),
    ]
    places._source = table.source(f"{counted(len(places), 'place')} from {table.name} ({'; '.join(filter(None, how))})")
    return places, rows


def _warn_of_strays(table: Table, places: Places, rows: Indices, box: Floats) -> None:
    """One place far from all the rest decides the worst trip, and is often a typing error."""
    points = to_points(places.xy)
    if len(points) < 4:
        return
    low, high = (complex(*corner) for corner in box)
    if places.crs is not None and places.crs.is_geographic and not (high - low).real <= 180:
        points = (points.real - points.real[0] + 180) % 360 + 1j * points.imag
    few = points[:: 1 + len(points) // 10_000]
    middle = complex(np.median(few.real), np.median(few.imag))
    if abs(high - low) < 5 * np.sort(np.abs(few - middle))[-4]:
        return
    distances = np.abs(points - middle)
    far = np.flatnonzero(distances >= distances.max() / 5)
    if len(far) <= 1 + min(len(points) // 20, 2) and np.count_nonzero(distances) > len(far):
        named = (
            f"{id_of(places, k)} " * (places.ids is not None) + f"({table.noun} {table.rows[rows[k]]})"
            for k in far.tolist()
        )
        table.warnings.append(
            f"{table.name}: far from all the rest, and likely to decide the result: {some(named, len(far))}."
        )
