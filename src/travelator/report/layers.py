"""A plan as GIS layers. Places on a line lie along y = 0."""

import json
import math
import warnings
from collections.abc import Sequence
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from travelator.model.crs import WGS84
from travelator.model.devices import Elevator, Link
from travelator.model.types import Position, Shape, Shapes
from travelator.plan.record import PlanRecord, details_of
from travelator.report.document import link_to_json
from travelator.report.tables import place_columns

_LINK_COLUMNS = {
    "kind": str,
    "device": str,
    "length": float,
    "speed": float,
    "delay": float,
    "one_way": bool,
    "mandatory": bool,
}
_LEG_COLUMNS = {
    "kind": str,
    "trip": int,
    "origin": str,
    "destination": str,
    "leg": int,
    "mode": str,
    "time": float,
    "trip_time": float,
}


def write_geopackage(plan: PlanRecord, path: Path) -> None:
    """One layer for each kind of feature, in the places' own coordinate system."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "'crs' was not provided")
        for name, layer in _all_layers(plan).items():
            layer.to_file(path, layer=name, driver="GPKG")


def write_geojson(plan: PlanRecord, path: Path) -> None:
    """One layer for all, in WGS 84 as the standard demands, if the places are on the globe."""
    crs = details_of(plan).projection.crs
    features = []
    for layer in _all_layers(plan).values():
        if crs is not None and crs.geodetic_crs is not None:
            layer = layer.to_crs(WGS84)
        features.extend(layer.iterfeatures(na="drop", drop_id=True))
    document = {"type": "FeatureCollection", "features": features}
    path.write_text(json.dumps(document, allow_nan=False), "utf-8")


def link_layer(plan: PlanRecord, with_existing: bool) -> gpd.GeoDataFrame:
    """A line for each link, or a point for an elevator."""
    links = [("link", link) for link in plan.links]
    if with_existing:
        links += [("existing", link) for link in plan.existing]
    rows = [link_to_json(link) | {"kind": kind} for kind, link in links]
    table = pd.DataFrame(rows, columns=list(_LINK_COLUMNS)).astype(_LINK_COLUMNS)
    return _layer(plan, table, [_shape_of(link) for _, link in links])


def _all_layers(plan: PlanRecord) -> dict[str, gpd.GeoDataFrame]:
    links = link_layer(plan, with_existing=True)
    if (links["speed"] == math.inf).any():  # neither format has a number for it
        links["speed"] = links["speed"].map(str, na_action="ignore")
    layers = {"links": links, "critical_trips": _trip_layer(plan), "places": _place_layer(plan)}
    for name, lines in details_of(plan).backdrop.items():
        shape = shapely.MultiLineString(lines)
        shape = shapely.line_merge(shape) if name == "streets" else shapely.build_area(shape)
        layers[name] = _layer(plan, pd.DataFrame({"kind": [name]}), [shape])
    return layers


def _trip_layer(plan: PlanRecord) -> gpd.GeoDataFrame:
    rows = []
    lines = []
    for trip_number, trip in enumerate(plan.critical_trips, 1):
        for leg_number, leg in enumerate(trip.legs, 1):
            of_trip = ("leg", trip_number, trip.origin, trip.destination)
            rows.append((*of_trip, leg_number, leg.mode, leg.time, trip.time))
            lines.append(shapely.LineString([_as_xy(at) for at in leg.path]))
    table = pd.DataFrame(rows, columns=list(_LEG_COLUMNS)).astype(_LEG_COLUMNS)
    return _layer(plan, table, lines)


def _place_layer(plan: PlanRecord) -> gpd.GeoDataFrame:
    table = pd.DataFrame({"kind": "place", **place_columns(plan)}).astype({"id": str})
    table = table.drop(columns=["x", "y", "longitude", "latitude"], errors="ignore")
    xy = details_of(plan).place_table.places.xy
    if xy.ndim == 1:
        xy = np.column_stack([xy, np.zeros(len(xy))])
    return _layer(plan, table, shapely.points(xy))


def _layer(
    plan: PlanRecord, table: pd.DataFrame, shapes: Sequence[Shape] | Shapes
) -> gpd.GeoDataFrame:
    crs = details_of(plan).projection.crs
    return gpd.GeoDataFrame(table, geometry=gpd.GeoSeries(shapes), crs=crs)


def _shape_of(link: Link) -> Shape:
    if isinstance(link.device, Elevator):
        return shapely.Point(_as_xy(link.a))
    return shapely.LineString([_as_xy(link.a), _as_xy(link.b)])


def _as_xy(at: Position) -> tuple[float, float]:
    return at if isinstance(at, tuple) else (at, 0.0)
