"""Read trips: rows of coordinates, rows of ids that are joined to places, or a square matrix."""

import os
from pathlib import Path
from typing import Unpack

from travelator.files.columns.ends import find_ends
from travelator.files.columns.numbers import read_weights
from travelator.files.formats.source import read_table
from travelator.files.options import Options, allowed_values, asked_layers
from travelator.files.readers.matrix import MATRIX_COLUMNS, matrix_as_rows
from travelator.files.readers.trips_by_id import trips_by_id
from travelator.files.reading import Reading
from travelator.files.table import Table
from travelator.model.demand import TripParts, Trips
from travelator.model.errors import InputError, import_extra
from travelator.model.phrases import counted
from travelator.model.places import Places
from travelator.model.source import Source
from travelator.model.types import PlacesLike, TableLike

_PARQUET_SUFFIXES = (".parquet", ".parq", ".pq")


def read_trips(
    source: TableLike, places: PlacesLike = None, **options: Unpack[Options]
) -> Trips | TripParts:
    r"""Read listed trips.

    Args:
        source: a file or a data frame. The parts in a folder of Parquet stay on Dask's workers.
        places: for trips that name their ends by id: a `Places`, or a file of places or zones.
        origin: the column of the origins' ids or positions, or two as "XCOLUMN,YCOLUMN".
        destination: the same for the destinations.
        options: the others of `read_places`.

    Example:
        >>> import io
        >>> stops = tv.Places([(0, 0), (3, 4), (6, 8)], ids=["A", "B", "C"])
        >>> counts = io.StringIO("from,to,riders\nA,B,30\nA,C,10\n")
        >>> trips = tv.read_trips(counts, stops, weight="riders")
        >>> tv.evaluate(trips, [], objective="mean").time
        6.25
    """
    if places is not None and not isinstance(places, Places):
        # Where one file holds both, the first layer named is the places' and the last the trips'.
        layers = asked_layers(options)
        places = read_table(places, "places", options | {"layer": layers})
        options = options | {"layer": layers[::-1]}

    is_path = isinstance(source, str | os.PathLike)
    if is_path and Path(source).is_dir():
        return _read_folder(source, places, options)
    trips = _read_part(source, places, options)
    if trips is None:
        raise InputError(f"There are no trips in {source if is_path else 'the table'}.")
    return trips


def _read_folder(
    name: str | os.PathLike[str], places: Places | Table | None, options: Options
) -> TripParts:
    folder = Path(name).resolve()
    parts = sorted(filter(_is_parquet_part, folder.rglob("*")))
    if not parts:
        raise InputError(
            f"The folder {name} holds no .parquet files. Name a file, or a folder of Parquet parts."
        )
    dask = import_extra("dask", "dask", "Reading a folder of trips")
    shared = [dask.delayed(value, traverse=False) for value in (places, options)]
    tasks = [dask.delayed(_read_part)(part, *shared) for part in parts]
    if isinstance(places, Table):
        parts += places.paths
    return TripParts(tasks, Source(f"from {folder.name}", paths=tuple(parts)))


def _is_parquet_part(path: Path) -> bool:
    is_hidden = path.name.startswith((".", "_"))
    return path.suffix in _PARQUET_SUFFIXES and path.is_file() and not is_hidden


def _read_part(source: TableLike, places: Places | Table | None, options: Options) -> Trips | None:
    """The trips of one file, or None if it has none."""
    table = read_table(source, "trips", options)
    if not len(table):
        return None

    allowed = allowed_values(options)
    if isinstance(places, Table):  # each condition narrows the trips if it can, and else the places
        for_places = [name for name in allowed if not table.column_named(name)]
        places = places.where({name: allowed.pop(name) for name in for_places})
    table = table.where(allowed)
    if places is None:
        return _trips_by_coordinates(Reading(table, options))

    cells = matrix_as_rows(table, options)
    if cells is not None:
        return trips_by_id(Reading(cells, options | MATRIX_COLUMNS), places)
    return trips_by_id(Reading(table, options), places)


def _trips_by_coordinates(reading: Reading) -> Trips | None:
    starts, ends = find_ends(reading, "trips")
    weights = read_weights(reading)
    if not reading.kept.any():
        return None
    kept = slice(None) if reading.kept.all() else reading.kept
    unit = reading.options.get("unit") if starts.crs is None else None
    origins = Places(starts.xy[kept], crs=starts.crs, unit=unit)
    destinations = Places(ends.xy[kept], crs=ends.crs, unit=unit)

    columns = " to ".join(", ".join(side.columns) for side in (starts, ends) if side.columns)
    how = f"{columns or 'lines'}; {starts.describe_system(unit)}"
    if weights is not None:
        weights = weights[kept]
        how += f"; weighted by {reading.options.get('weight')}"
    text = f"{counted(len(origins), 'trip')} from {reading.table.name} ({how})"
    return Trips(origins, destinations, weights, _source=reading.source(text))
