"""GeoJSON. GDAL passes over what it cannot parse, so its result is checked against the document."""

import json
from dataclasses import replace

import numpy as np

from travelator.files.formats.file import File
from travelator.files.table import FEATURES, Table
from travelator.model.errors import InputError
from travelator.model.types import Json

_MEMBERS = {"features", "geometry", "coordinates", "geometries"}


def read(file: File) -> Table | None:
    """A collection of features, one feature, or one geometry."""
    if file.json is None:
        return None
    document = file.json.value
    if not isinstance(document, dict) or _MEMBERS.isdisjoint(document):
        return None
    from travelator.files.formats import gdal

    stated_crs = document.get("crs")
    if stated_crs and stated_crs.get("type", "name").lower() in ("link", "url"):
        raise InputError(
            f"{file.name} gives its coordinate system as a link. "
            "Remove its crs member, and pass --crs."
        )
    table = gdal.read_layer(file.name, file.json.data, DATE_AS_STRING="YES")
    features = document.get("features", [document])
    if len(table) != len(features):
        raise InputError(
            f"Only {len(table):,} of the {len(features):,} features of {file.name} have the "
            '"type": "Feature".'
        )
    conventions = FEATURES._replace(crs_is_assumed=not stated_crs)
    return replace(table, conventions=conventions, flaws=_broken_geometries(table, features))


def _broken_geometries(table: Table, features: list[Json]) -> dict[int, str]:
    """The features that have coordinates in the document, and none in the table."""
    import shapely

    flaws = {}
    has_none = shapely.is_missing(table.geometry) | shapely.is_empty(table.geometry)
    for row in np.flatnonzero(has_none).tolist():
        written = features[row].get("geometry")
        if written and (written.get("coordinates") or written.get("geometries")):
            flaws[row + 1] = f"its geometry is broken: {json.dumps(written):.80}."
    return flaws
