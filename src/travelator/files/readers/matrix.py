"""A matrix of trips, with the origins' ids down its side and the destinations' along its top."""

from dataclasses import replace

import numpy as np

from travelator.files.cells import TOTAL, cell_text, column_texts, is_value, spelt_as_known
from travelator.files.columns.numbers import read_numbers
from travelator.files.options import Options
from travelator.files.reading import Reading
from travelator.files.table import Table
from travelator.model.types import Column, Mask

MATRIX_COLUMNS: Options = {"origin": "origin", "destination": "destination", "weight": "trips"}

_OTHER_TOTALS = ("All", "")  # as the last label; pandas writes the first


def matrix_as_rows(table: Table, options: Options, known_ids: list[set[str]]) -> Table | None:
    """A row for each cell that holds trips, under `MATRIX_COLUMNS`. None if this is no matrix.

    `known_ids` are those of the places, for each of their columns.
    """
    if len(table.columns) <= 2:
        return None
    side, *columns = table.columns.values()
    if table.has_header:
        top = list(table.columns)[1:]
        body = slice(0, None)
    else:  # ids that are numbers were not taken for a header
        top = [column[0] for column in columns]
        if _lacks_its_corner(table):
            top = [side[0], *top[:-1]]
        body = slice(1, None)
    origins = column_texts(side[body])
    destinations = column_texts(np.array(top, dtype=object))
    is_origin = _is_not_total(origins, known_ids)
    is_destination = _is_not_total(destinations, known_ids)
    if not _are_edges_of_matrix(table, origins[is_origin], destinations[is_destination], known_ids):
        return None

    reading = Reading(replace(table, flaws={}), options)  # flaws are left for the new table
    counts = read_numbers(reading, columns).values[body]
    texts = np.column_stack([column_texts(column) for column in columns])[body]
    row_numbers = table.row_numbers[body]
    is_empty = np.isin(texts, ["", "-"]) | (counts == 0)
    holds_trips = ~is_empty & is_origin[:, None] & is_destination

    flaws = dict(table.flaws)
    for row, column in np.argwhere(holds_trips & ~(counts >= 0)):
        flaws[int(row_numbers[row])] = (
            f"the cell under {destinations[column]} is {texts[row, column]!r:.40}, "
            "not a number of trips."
        )
    rows, across = np.nonzero(holds_trips)
    return replace(
        table,
        columns={
            "origin": origins[rows],
            "destination": destinations[across],
            "trips": counts[holds_trips],
        },
        row_numbers=row_numbers[rows],
        has_header=True,
        flaws=flaws,
        warnings=tuple(reading.warnings),
    )


def _are_edges_of_matrix(
    table: Table, origins: Column, destinations: Column, known_ids: list[set[str]]
) -> bool:
    """The same ids on both edges, or else places' ids along the top beside a corner of none."""
    if len(origins) > 1 and sorted(origins) == sorted(destinations):
        return True
    corner = cell_text(next(iter(table.columns.values()))[0])
    is_id = is_value(corner) or any(corner in known for known in known_ids)
    if (
        not table.has_header and is_id and not _lacks_its_corner(table)
    ):  # then the first row could as well be a trip
        return False
    if len(set(origins)) < len(origins) or not (len(origins) and len(destinations)):
        return False
    return any(known.issuperset(spelt_as_known(destinations, known)) for known in known_ids)


def _lacks_its_corner(table: Table) -> bool:
    """Whether only the first row stops a cell short."""
    *others, last = map(table.texts, table.columns)
    is_short = last == ""
    return bool(
        len(table) > 2 and is_short[0] and is_short.sum() == 1 and all(c[0] for c in others)
    )


def _is_not_total(labels: Column, known_ids: list[set[str]]) -> Mask:
    is_total = np.array([bool(TOTAL.fullmatch(label)) for label in labels], dtype=bool)
    if len(labels) and labels[-1] in _OTHER_TOTALS:
        is_total[-1] = not any(labels[-1] in known for known in known_ids)
    return ~is_total
