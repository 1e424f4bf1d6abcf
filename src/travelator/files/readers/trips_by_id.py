"""Trips that name their ends by the ids of places."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from travelator.files.cells import column_texts, spelt_as_known
from travelator.files.columns.coordinates import find_positions
from travelator.files.columns.deadlines import describe_deadlines, read_deadlines
from travelator.files.columns.ends import asked_end_columns, columns_by_end
from travelator.files.columns.names import id_columns
from travelator.files.columns.numbers import read_weights
from travelator.files.options import Options
from travelator.files.readers.places import places_at
from travelator.files.readers.trip_rows import keep_within_area, skip_total_of_trips
from travelator.files.reading import Reading
from travelator.files.table import Table
from travelator.model.demand import Trips
from travelator.model.errors import InputError
from travelator.model.phrases import counted, first_few
from travelator.model.places import Places, describe, id_of, take_places, without_weights
from travelator.model.types import Column, Indices, Mask

_ROWS_COMPARED = 5000  # to see which columns match


class JoinedRows(NamedTuple):
    """For each row of a table, its two places."""

    places: Places
    origins: Indices
    destinations: Indices
    columns: list[str]  # that name them


def trips_by_id(reading: Reading, places: Places | Table, deadline: str | None) -> Trips | None:
    """Rows that repeat a pair add up, unless there is a column of deadlines."""
    table = reading.table
    skip_total_of_trips(reading)
    places, origins, destinations, end_columns = join_by_id(reading, places, "trips", "places")
    keep_within_area(
        reading, [places.xy[origins], places.xy[destinations]], places.crs, places.unit
    )
    weights = read_weights(reading)
    deadlines = read_deadlines(reading, deadline)
    kept = reading.kept
    if not kept.any():
        return None
    how = " to ".join(end_columns)
    if weights is not None:
        weights = weights[kept]
        how += f"; weighted by {reading.options.get('weight')}"
    how += describe_deadlines(deadline)
    text = (
        f"{counted(int(kept.sum()), 'row')} of trips from {table.name} ({how}), "
        f"between {describe(places)}"
    )

    pairs = origins[kept] * len(places) + destinations[kept]
    if deadlines is None:
        pairs, pair_of_row = np.unique(pairs, return_inverse=True)
    else:
        deadlines = deadlines[kept]
        pair_of_row = np.arange(len(pairs))
    origins, destinations = np.divmod(pairs, len(places))
    places = without_weights(places)
    return Trips(
        take_places(places, origins),
        take_places(places, destinations),
        np.bincount(pair_of_row, weights).astype(np.float64),
        _source=reading.source(text, places=len(places)),
        _deadlines=deadlines,
    )


def join_by_id(reading: Reading, places: Places | Table, rows: str, ends: str) -> JoinedRows:
    """Bad rows are rejected. `rows` and `ends` are what messages call the two kinds of thing."""
    import pandas as pd

    end_columns, id_column = _matching_columns(reading, places)
    if isinstance(places, Table):
        own: Options = {"id": id_column, "weight": None, "area": None}
        of_places = Reading(places, reading.options | own)
        places, _ = places_at(of_places, find_positions(of_places))
    ids = _ids_of(places)
    known = set(ids)
    named = [spelt_as_known(reading.table.texts(name), known) for name in end_columns]
    reading.skip((named[0] == "") & (named[1] == ""), "with no origin and no destination")

    def reject(is_wrong: list[Mask], fault: str) -> None:
        wrong = [cells[mask & reading.kept] for cells, mask in zip(named, is_wrong, strict=True)]
        listed = first_few([repr(name) for name in dict.fromkeys(np.concatenate(wrong))])
        reading.reject(is_wrong[0] | is_wrong[1], lambda _: f"{rows} name {fault}: {listed}.")

    is_repeat = pd.Index(ids).duplicated()
    distinct = pd.Index(ids[~is_repeat])
    found = [distinct.get_indexer(pd.Index(cells)) for cells in named]
    unknown = f"unknown {ends}"
    if id_column:
        unknown += f", which are not in their column {id_column}"
    reject([positions < 0 for positions in found], unknown)
    repeated = ids[is_repeat]
    are_repeated = [pd.Index(cells).isin(repeated) for cells in named]
    reject(are_repeated, f"ids that are repeated among the {ends}")
    origins, destinations = (np.flatnonzero(~is_repeat)[positions] for positions in found)
    return JoinedRows(places, origins, destinations, end_columns)


def known_ids(places: Places | Table) -> list[set[str]]:
    """The cells of each column that could hold the places' ids."""
    if isinstance(places, Places):
        return [set(_ids_of(places))]
    return [set(places.texts(name)) - {""} for name in places.columns]


def _matching_columns(reading: Reading, places: Places | Table) -> tuple[list[str], str | None]:
    """The trips' two columns of ids, and the places' column that matches most of them."""
    table = reading.table
    rivals_by_end = _possible_end_columns(reading)
    ids_by_column = _possible_ids(reading, places)
    named = {
        name: np.unique(column_texts(table.columns[name][:_ROWS_COMPARED]))
        for rivals in rivals_by_end
        for name in rivals
    }

    def share_known(name: str, id_column: str | None) -> float:
        known = ids_by_column[id_column]
        return len(known.intersection(spelt_as_known(named[name], known))) / len(named[name])

    def best_of(rivals: Sequence[str], id_column: str | None) -> str:
        return max(rivals, key=lambda name: share_known(name, id_column))

    def fit_of(id_column: str | None) -> float:
        return sum(share_known(best_of(rivals, id_column), id_column) for rivals in rivals_by_end)

    id_column = max(ids_by_column, key=fit_of)
    end_columns = [best_of(rivals, id_column) for rivals in rivals_by_end]
    if not fit_of(id_column):
        return end_columns, reading.options.get("id")
    return end_columns, id_column


def _possible_end_columns(reading: Reading) -> list[Sequence[str]]:
    table = reading.table
    by_end = asked_end_columns(reading)
    if not by_end and table.has_header:
        by_end = columns_by_end(list(table.columns))
    elif not by_end:
        by_end = [[name] for name in list(table.columns)[:2]]
    if len(by_end) < 2 or not all(by_end):
        raise InputError(
            f"Cannot tell which columns of {table.name} name the places. Give them with --origin "
            f"and --destination. Its columns are: {table.list_columns()}."
        )
    return by_end


def _possible_ids(reading: Reading, places: Places | Table) -> dict[str | None, set[str]]:
    """The ids in each column of the places that could hold them, the likeliest first."""
    if isinstance(places, Places):
        return {None: set(_ids_of(places))}
    if not places.columns and not reading.options.get("id"):
        return {None: set()}
    asked = reading.options.get("id")
    names = [*id_columns(places.columns), *places.columns]
    if asked:
        names = [places.column_for("--id", asked)]
    return {name: set(places.texts(name)) - {""} for name in names}


def _ids_of(places: Places) -> Column:
    return column_texts(np.array([id_of(places, row) for row in range(len(places))], dtype=object))
