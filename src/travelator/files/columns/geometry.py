"""A table's geometries: its own, or a column of well-known text."""

import numpy as np

from travelator.files.cells import WKT
from travelator.files.columns.kinds import columns_that, holds_wkt
from travelator.files.limits import MOST_DEPTH, check_brackets
from travelator.files.reading import Reading
from travelator.model.errors import InputError
from travelator.model.types import Shapes

# Shapely's `get_dimensions`.
POINT, LINE, POLYGON = range(3)


def read_geometries(reading: Reading) -> Shapes | None:
    """A geometry, or None, for each row. None if the table has none at all."""
    table = reading.table
    if table.geometry is not None:
        return table.geometry
    names = columns_that(holds_wkt, table)
    if len(names) > 1:
        raise InputError(
            f"{table.name} has several columns of WKT: {', '.join(names)}. Name one with --x."
        )
    return read_wkt(reading, names[0]) if names else None


def read_wkt(reading: Reading, name: str) -> Shapes:
    """A column of well-known text. An SRID in it becomes the reading's coordinate system."""
    import shapely

    texts = reading.table.texts(name)
    for row, text in enumerate(texts):
        if text.count("(") > MOST_DEPTH:
            check_brackets(reading.table.name, text.encode())
        start = WKT.match(text)
        if start and start["srid"]:
            reading.crs = f"EPSG:{start['srid']}"
            texts[row] = text.partition(";")[2]

    with np.errstate(all="ignore"):
        shapes: Shapes = shapely.from_wkt([text or None for text in texts], on_invalid="ignore")
    reading.reject(
        shapely.is_missing(shapes) & (texts != ""),
        lambda row: f"column {name} holds {texts[row]!r:.60}, which is not WKT.",
    )
    return shapes
