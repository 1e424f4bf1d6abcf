"""Rows of a table of trips that are not to count."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from travelator.files.cells import TOTAL, filled_cells, is_value
from travelator.files.reading import Reading
from travelator.model.phrases import counted
from travelator.model.types import Floats

if TYPE_CHECKING:
    from pyproj import CRS


def skip_total_of_trips(reading: Reading) -> None:
    """A last row that says "Total", and else has only numbers and at least one gap."""
    table = reading.table
    if len(table) < 2:
        return
    cells = filled_cells([column[-1] for column in table.columns.values()])
    words = [cell for cell in cells if not is_value(cell)]
    is_labelled = bool(words) and all(map(TOTAL.fullmatch, words))
    if is_labelled and (len(cells) < len(table.columns) or len(words) > 1):
        reading.skip(np.arange(len(table)) == len(table) - 1, "with the total of the others")


def keep_within_area(
    reading: Reading, ends: list[Floats], crs: CRS | None, unit: str | None
) -> None:
    """If there is an area, leave out the trips with an end outside it."""
    area = reading.options.get("area")
    if area is None or not reading.kept.any():
        return
    from travelator.files.readers.within_area import are_in_area

    xy = np.concatenate([side[reading.kept] for side in ends])
    is_inside, source = are_in_area(area, xy, crs, unit, reading.options)
    stays = is_inside.reshape(2, -1).all(axis=0)
    reading.kept[np.flatnonzero(reading.kept)[~stays]] = False
    reading.include(source)
    reading.note(f"Left out {counted(int((~stays).sum()), 'row')} of trips that leave the area.")
