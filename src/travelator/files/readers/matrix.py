"""A square matrix of trips, with the same ids along its top and down its side."""

from dataclasses import replace

import numpy as np

from travelator.files.cells import TOTAL, column_texts
from travelator.files.columns.numbers import read_numbers
from travelator.files.options import Options
from travelator.files.reading import Reading
from travelator.files.table import Table
from travelator.model.types import Column, Mask

MATRIX_COLUMNS: Options = {"origin": "origin", "destination": "destination", "weight": "trips"}


def matrix_as_rows(table: Table, options: Options) -> Table | None:
    """A row for each cell that holds trips, under `MATRIX_COLUMNS`. None if this is no matrix."""
    if len(table.columns) <= 2:
        return None
    side, *columns = table.columns.values()
    if table.has_header:
        top = list(table.columns)[1:]
        body = slice(0, None)
    else:  # ids that are numbers were not taken for a header
        top = [column[0] for column in columns]
        body = slice(1, None)
    origins = column_texts(side[body])
    destinations = column_texts(np.array(top, dtype=object))
    is_origin = _is_not_total(origins)
    is_destination = _is_not_total(destinations)
    if is_origin.sum() < 2 or sorted(origins[is_origin]) != sorted(destinations[is_destination]):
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


def _is_not_total(labels: Column) -> Mask:
    return np.array([not TOTAL.fullmatch(label) for label in labels], dtype=bool)
