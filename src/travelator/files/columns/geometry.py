"""A table's geometries: its own, or a column of well-known text."""

import numpy as np

from travelator.files.cells import WKT
from travelator.files.columns.kinds import columns_that, holds_wkt
from travelator.files.limits import MOST_DEPTH, check_brackets
from travelator.files.reading import Reading
from travelator.model.crs import convert, parse_crs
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
    """A column of well-known text. Its first SRID becomes the reading's coordinate system."""
    import shapely

    texts = reading.table.texts(name)
    srids = np.zeros(len(texts), dtype=object)  # 0 stands for none, as in PostGIS
    for row, text in enumerate(texts):
        if text.count("(") > MOST_DEPTH:
            check_brackets(reading.table.name, text.encode())
        start = WKT.match(text)
        if start and start["srid"]:
            srids[row] = int(start["srid"])
            texts[row] = text.partition(";")[2]

    with np.errstate(all="ignore"):
        shapes: Shapes = shapely.from_wkt([text or None for text in texts], on_invalid="ignore")
    reading.reject(
        shapely.is_missing(shapes) & (texts != ""),
        lambda row: f"column {name} holds {texts[row]!r:.60}, which is not WKT.",
    )
    first, *others = [srid for srid in dict.fromkeys(srids) if srid] or [None]
    if first:
        reading.crs = f"EPSG:{first}"
    for srid in others:
        shapes[srids == srid] = _converted(shapes[srids == srid], f"EPSG:{srid}", reading.crs)
    return shapes


def _converted(shapes: Shapes, source: str, target: str) -> Shapes:
    import shapely

    old = parse_crs(source)
    new = parse_crs(target)
    assert old is not None
    assert new is not None
    return np.asarray(shapely.transform(shapes, lambda xy: convert(xy, old, new)))
