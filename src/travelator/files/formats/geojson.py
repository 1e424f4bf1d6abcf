"""GeoJSON, also with one feature a line, and Esri's JSON.

GDAL reads the geometries, under a driver that we name. It passes over what it cannot parse, and it
bends properties to one type, so the rest is taken from the document itself.
"""

import json
from dataclasses import replace

import numpy as np

from travelator.files.formats.file import File
from travelator.files.table import FEATURES, Table
from travelator.model.crs import parse_crs
from travelator.model.errors import InputError
from travelator.model.types import Column, CrsLike, Json

_MEMBERS = {"features", "geometry", "coordinates", "geometries"}
_ESRI_MEMBERS = {"geometryType", "fieldAliases", "spatialReference"}
_NAMES_OF_WGS84 = ("CRS84", "CRS:84")


def read(file: File) -> Table | None:
    """A collection of features, a list of them, one feature, or one geometry."""
    if file.json is None:
        return None
    data, document = file.json
    if _is_list_of_features(document):
        document = {"type": "FeatureCollection", "features": document}
        data = json.dumps(document).encode()
    if not isinstance(document, dict) or _MEMBERS.isdisjoint(document):
        return None

    if "type" not in document and not _ESRI_MEMBERS.isdisjoint(document):
        table = _read_with("ESRIJSON", file.name, data, FEATURE_SERVER_PAGING="NO")
    else:
        table = _read_geojson(file, data, document)
    if _is_one_page(document):
        return table.with_warnings(
            f"{file.name} is one page of a longer answer (exceededTransferLimit), and the other "
            "pages are not fetched. Download them all into one file."
        )
    return table


def _read_geojson(file: File, data: bytes, document: Json) -> Table:
    stated_crs = _stated_crs(file, document.get("crs"))
    driver = "JSONFG" if "coordRefSys" in document else "GeoJSON"
    table = _read_with(driver, file.name, data, columns=[])
    features = document.get("features", [document])
    if len(table) != len(features):
        raise InputError(
            f"Only {len(table):,} of the {len(features):,} features of {file.name} have the "
            '"type": "Feature".'
        )
    return replace(
        table,
        columns=_columns_of(features),
        crs=stated_crs or table.crs,
        conventions=FEATURES._replace(crs_is_assumed=not stated_crs and driver == "GeoJSON"),
        flaws=_broken_geometries(table, features),
    )


def _read_with(driver: str, name: str, data: bytes, **options: object) -> Table:
    from travelator.files.formats import gdal

    with gdal.scratch_folder() as folder:
        path = folder / "data.json"
        path.write_bytes(data)
        return gdal.read_layer(name, f"{driver}:{path}", 0, **options)


def _is_list_of_features(document: object) -> bool:
    if not (isinstance(document, list) and document):
        return False
    return isinstance(document[0], dict) and document[0].get("type") == "Feature"


def _is_one_page(document: Json) -> bool:
    holders = (document, document.get("properties"))
    return any(isinstance(each, dict) and each.get("exceededTransferLimit") for each in holders)


def _stated_crs(file: File, member: Json | str | None) -> CrsLike:
    """GDAL would take a system that it does not know for WGS 84."""
    if not member:
        return None
    name = member
    if isinstance(member, dict):
        if member.get("type", "name").lower() in ("link", "url"):
            raise InputError(
                f"{file.name} gives its coordinate system as a link, which is never followed. "
                "Remove its crs member, and pass --crs."
            )
        properties = member.get("properties") or {}
        name = properties.get("name") or properties.get("urn") or f"EPSG:{properties.get('code')}"
    if str(name).upper().endswith(_NAMES_OF_WGS84):
        return "EPSG:4326"
    try:
        parse_crs(name)
    except InputError:
        if file.options.get("crs") is not None:
            return file.options.get("crs")
        raise InputError(
            f"{file.name} names the unknown coordinate system {name!r:.80}. Give the true one "
            "with --crs."
        ) from None
    return name


def _columns_of(features: list[Json]) -> dict[str, Column]:
    """The properties. A feature's own id is a column too, unless a property has that name."""
    columns: dict[str, Column] = {}
    ids = [feature.get("id") for feature in features]
    for row, feature in enumerate(features):
        for key, value in (feature.get("properties") or {}).items():
            if key not in columns:
                columns[key] = np.full(len(features), None)
            columns[key][row] = value
    if "id" not in columns and any(each is not None for each in ids):
        return {"id": np.fromiter(ids, dtype=object)} | columns
    return columns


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
