"""Read trips: rows of coordinates, rows of ids joined to places, or a square matrix."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any, Unpack

import numpy as np

from ..model.demand import Places, Source, TripParts, Trips, changed, id_of, take
from ..model.errors import InputError, counted, require, some
from ..model.types import Floats
from . import names
from .columns import geometries, is_numeric, parse_numbers, read_weights, wkt_columns
from .formats import read_table
from .places import places_in, system_text
from .positions import Positions, agreed_pair, from_columns, from_shapes, is_pair
from .table import Options, Sieve, Table, asked_layers, conditions
from .values import TOTAL, texts


def read_trips(source: Any, places: Any = None, **options: Unpack[Options]) -> Trips | TripParts:
    """Read trips from a file or a data frame, or from a folder of Parquet parts, which stay on Dask's workers.

    Trips that name their ends by id need `places`: a `Places`, or a file of places or zones. The options are
    those of `read_places`, with `origin` and `destination`: a column, or two as "XCOLUMN,YCOLUMN".
    """
    if places is not None and not isinstance(places, Places):
        # Where one file holds both, the first layer named is the places' and the last is the trips'.
        layers = asked_layers(options)
        places, options = read_table(places, "places", options | {"layer": layers}), options | {"layer": layers[::-1]}
    if not (isinstance(source, str | os.PathLike) and Path(source).is_dir()):
        if (trips := _read_part(source, places, options)) is None:
            raise InputError(
                f"There are no trips in {source if isinstance(source, str | os.PathLike) else 'the table'}."
            )
        return trips
    folder = Path(source).resolve()
    parts = sorted(path for path in folder.rglob("*") if path.suffix in (".parquet", ".parq", ".pq") and path.is_file())
    if not (parts := [path for path in parts if not path.name.startswith((".", "_"))]):
        raise InputError(f"The folder {source} holds no .parquet files. Name a file, or a folder of Parquet parts.")
    dask = require("dask", "dask", "Reading a folder of trips")
    shared = [dask.delayed(value, traverse=False) for value in (places, options)]
    paths = (*parts, *getattr(places, "paths", ()))
    return TripParts(
        [dask.delayed(_read_part)(part, *shared) for part in parts], Source(f"from {folder.name}", (), paths)
    )


def _read_part(source: Any, places: Places | Table | None, options: Options) -> Trips | None:
    table = read_table(source, "trips", options)
    if not len(table):
        return None
    where = conditions(options)
    if isinstance(places, Table):  # each condition narrows the trips if it can, and else the places
        places = replace(places, warnings=list(places.warnings))
        places.narrow({column: values for column, values in where.items() if not table.has(column)})
    table.narrow({k: v for k, v in where.items() if table.has(k) or not isinstance(places, Table)})
    if places is not None and (cells := _matrix(table, options)) is not None:
        table, options = (cells, options | {"origin": "origin", "destination": "destination", "weight": "trips"})
    sieve = Sieve(table, options)
    return _by_coordinates(sieve, options) if places is None else _by_ids(sieve, places, options)


def _matrix(table: Table, options: Options) -> Table | None:
    """A square matrix with the same ids on both edges, as one row for each cell that is not empty."""
    skipped, columns = int(table.headless), list(table.columns.values())
    across = texts(np.array([column[0] for column in columns] if skipped else list(table.columns), dtype=object))[1:]
    down = texts(columns[0][skipped:]) if len(columns) > 2 else across[:0]
    wide, tall = (np.array([not TOTAL.fullmatch(label) for label in side], dtype=bool) for side in (across, down))
    if tall.sum() < 2 or sorted(across[wide]) != sorted(down[tall]):
        return None
    counts, cells = parse_numbers(table, columns[1:], options), np.column_stack([texts(c) for c in columns[1:]])
    i, j = np.nonzero(~(np.isin(cells, ["", "-"]) | (counts.values == 0))[skipped:] & tall[:, None] & wide)
    values = counts.values[skipped:][i, j]
    listed = {"origin": down[i], "destination": across[j], "trips": values}
    flaws = {
        int(
            table.rows[skipped + row]
        ): f"the cell under {across[column]} is {cells[skipped + row, column]!r:.40}, not a number of trips."
        for row, column in zip(*(side[~(values >= 0)] for side in (i, j)), strict=True)
    }
    return replace(table, columns=listed, rows=table.rows[skipped:][i], headless=False, flaws=table.flaws | flaws)


def _asked(table: Table, options: Options) -> list[list[str]]:
    given = [options.get("origin"), options.get("destination")]
    if any(given) and not all(given):
        raise InputError("Give both --origin and --destination, or neither.")
    return [
        [table.find(part, flag) for part in ([name] if table.has(name) else name.split(",", 1))]
        for name, flag in zip(given, ("--origin", "--destination"), strict=True)
        if name
    ]


def _ends(table: Table, options: Options) -> list[Any]:
    """The columns of the origins' coordinates, and of the destinations'."""
    pairs = [[pair for pair in names.pairs_in(table.columns) if names.end_of(pair.x) == end] for end in (0, 1)]
    if all(pairs):
        return [agreed_pair(table, side, options, "--origin X,Y and --destination X,Y") for side in pairs]
    numeric = [name for name, column in table.columns.items() if is_numeric(column)]
    if table.headless and len(numeric) == 4:
        return [numeric[:2], numeric[2:]]

    def along(name: str) -> bool:  # whole numbers under a bare "origin" are more likely ids
        return names.is_along(name) or bool(
            np.any(np.modf(parse_numbers(table, [table.columns[name]], options).values)[0] > 0)
        )

    single = wkt_columns(table) + [name for name, column in table.columns.items() if is_pair(column)]
    for usable in (single, numeric * (not any(pairs))):
        sides = [[name for name in usable if names.end_of(name) == end] for end in (0, 1)]
        if all(len(side) == 1 for side in sides) and (usable is single or along(sides[0][0]) or along(sides[1][0])):
            return sides
    return []


def find_ends(sieve: Sieve, options: Options, role: str) -> list[Positions]:
    """The two ends of each row, from columns or from lines. Both are in one coordinate system."""
    table = sieve.table
    if sides := _asked(table, options) or _ends(table, options):
        cells = [table.columns[column] for side in sides for column in side]
        blank = [np.isnan(column) if column.dtype.kind == "f" else texts(column) == "" for column in cells]
        sieve.skip(np.logical_and.reduce(blank) & (table.format != "array"), "with no coordinates")
        ends = [from_columns(sieve, side, options, both=True) for side in sides]
    elif (shapes := geometries(sieve)) is not None:
        import shapely

        merged = np.where(shapely.get_type_id(shapes) == 5, shapely.line_merge(shapes, directed=True), shapes)
        points = (shapely.get_type_id(merged) == 0) & (role == "links")
        sieve.skip(shapely.is_missing(shapes) | shapely.is_empty(shapes), "with no geometry")
        sieve.reject(
            (shapely.get_type_id(merged) != 1) & ~points,
            lambda k: f"it is a {shapes[k].geom_type}, and {role} must be single lines.",
        )
        if (bent := sieve.kept & (shapely.get_num_points(merged) > 2)).any():
            table.warnings.append(f"{table.name}: only the two ends count of {table.numbered(bent)} with bends.")
        hint = None if table.geometry is not None else wkt_columns(table)[0]
        ends = [
            from_shapes(sieve, np.where(points, merged, shapely.get_point(merged, k)), hint, options) for k in (0, -1)
        ]
    else:
        fix = "Give lines, a column of WKT, or the columns x1, y1, x2 and y2."
        if role == "trips":
            fix = "Trips that name places by id need the file of places too. Name columns of coordinates with "
            fix += "--origin X,Y and --destination X,Y, or one column each on a line."
        raise InputError(
            f"Cannot find the ends of the {role} in {table.name}. {fix} Its columns are: {table.listing()}."
        )
    rows = [np.arange(len(table)) if end.rows is None else end.rows for end in ends]
    if any(len(np.unique(each)) < len(each) for end, each in zip(ends, rows, strict=True) if end.rows is not None):
        raise InputError(f"{table.name} has multipoints at the ends of its {role}. Give one point for each end.")
    for each in rows:
        sieve.kept &= np.isin(np.arange(len(table)), each) if len(each) < len(table) else True
    spread = []
    for end, each in zip(ends, rows, strict=True):
        xy = end.xy
        if end.rows is not None:
            xy = np.zeros((len(table), 2))
            xy[each] = end.xy
        spread.append(end._replace(xy=xy, crs=ends[0].crs or ends[1].crs, rows=None))
    return spread


def _trips(sides: list[Places], weights: Floats | None, source: Source) -> Trips:
    trips = Trips(sides[0], sides[1], weights)
    trips._source = source
    return trips


def _by_coordinates(sieve: Sieve, options: Options) -> Trips | None:
    table, ends = sieve.table, find_ends(sieve, options, "trips")
    weights, kept = read_weights(sieve, options), slice(None) if sieve.kept.all() else sieve.kept
    if not sieve.kept.any():
        return None
    unit = options.get("unit") if ends[0].crs is None else None
    sides = [Places(end.xy[kept], crs=end.crs, unit=unit) for end in ends]
    how = " to ".join(", ".join(end.columns) for end in ends if end.columns) or "lines"
    how += f"; {system_text(ends[0], unit)}" + f"; weighted by {options.get('weight')}" * (weights is not None)
    text = f"{counted(len(sides[0]), 'trip')} from {table.name} ({how})"
    return _trips(sides, None if weights is None else weights[kept], table.source(text))


def _id_columns(table: Table, places: Places | Table, options: Options) -> tuple[list[str], str | None]:
    """The trips' two columns of ids, and the places' column that matches most of them."""
    sides = _asked(table, options) or [[name for name in table.columns if names.end_of(name) == end] for end in (0, 1)]
    if table.headless and not options.get("origin"):
        sides = [[name] for name in table.columns][:2]
    if len(sides) < 2 or not all(sides):
        raise InputError(
            f"Cannot tell which columns of {table.name} name the places. Give them with --origin and --destination. "
            f"Its columns are: {table.listing()}."
        )
    keys: dict[str | None, set[str]] = {None: set(_ids(places))} if isinstance(places, Places) else {}
    if isinstance(places, Table):
        asked = options.get("id")
        columns = [places.find(asked, "--id")] if asked else [*names.id_columns(places.columns), *places.columns]
        keys = {name: set(texts(places.columns[name])) - {""} for name in columns} or {None: set()}
    cells = {name: set(texts(table.columns[name][:5000])) for side in sides for name in side}

    def share(name: str, key: str | None) -> float:
        return len(cells[name] & keys[key]) / len(cells[name])

    key = max(keys, key=lambda key: sum(max(share(name, key) for name in side) for side in sides))
    chosen = [max(side, key=lambda name: share(name, key)) for side in sides]
    return chosen, key if any(share(name, key) for name in chosen) else options.get("id")


def _ids(places: Places) -> Any:
    return texts(np.array([id_of(places, row) for row in range(len(places))], dtype=object))


def _by_ids(sieve: Sieve, places: Places | Table, options: Options) -> Trips | None:
    import pandas as pd

    table = sieve.table
    columns, key = _id_columns(table, places, options)
    if isinstance(places, Table):
        own: Options = options | {"id": key, "weight": None}
        places = places_in(Sieve(places, own), own)[0]
    ids = pd.Index(_ids(places))
    index, repeated = pd.Series(np.arange(len(ids)), ids)[~ids.duplicated()], ids[ids.duplicated()]
    cells = [texts(table.columns[column]) for column in columns]
    sieve.skip((cells[0] == "") & (cells[1] == ""), "with no origin and no destination")
    rows = [index.index.get_indexer(pd.Index(side)) for side in cells]

    def reject(bad: list[Any], fault: str) -> None:
        named = list(
            dict.fromkeys(np.concatenate([side[wrong & sieve.kept] for side, wrong in zip(cells, bad, strict=True)]))
        )
        sieve.reject(bad[0] | bad[1], lambda _: f"trips name {fault}: {some(map(repr, named), len(named))}.")

    reject([side < 0 for side in rows], "unknown places" + f", which are not in their column {key}" * bool(key))
    reject([pd.Index(side).isin(repeated) for side in cells], "ids that are repeated among the places")
    weights = read_weights(sieve, options)
    if not sieve.kept.any():
        return None
    i, j = (index.to_numpy()[side[sieve.kept]] for side in rows)
    pairs, which = np.unique(i * len(places) + j, return_inverse=True)  # rows that repeat a pair add up
    totals = np.bincount(which, None if weights is None else weights[sieve.kept]).astype(np.float64)
    how = " to ".join(columns) + f"; weighted by {options.get('weight')}" * (weights is not None)
    text = f"{counted(len(i), 'row')} of trips from {table.name} ({how}), between "
    text += places._source.text or counted(len(places), "place")
    places = changed(places, weights=None)
    return _trips(
        [take(places, side) for side in np.divmod(pairs, len(places))], totals, table.source(text, len(places))
    )
