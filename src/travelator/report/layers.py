"""A plan as GIS layers. Places on a line lie along y = 0."""

import json
import math
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from ..model.crs import WGS84
from ..model.devices import Position
from ..model.outcome import Outcome
from .document import link_fields
from .tables import place_columns

_LINK = {
    "kind": str,
    "device": str,
    "length": float,
    "speed": float,
    "delay": float,
    "one_way": bool,
    "mandatory": bool,
}
_LEG = {
    "kind": str,
    "trip": int,
    "origin": str,
    "destination": str,
    "leg": int,
    "mode": str,
    "time": float,
    "trip_time": float,
}


def _shape(path: Sequence[Position], point: bool = False) -> Any:
    xy = [at if isinstance(at, tuple) else (at, 0.0) for at in path]
    return shapely.Point(xy[0]) if point else shapely.LineString(xy)


def _layer(plan: Outcome, table: pd.DataFrame, shapes: Any) -> gpd.GeoDataFrame:
    return gpd.GeoDataFrame(table, geometry=gpd.GeoSeries(shapes), crs=plan._scene.frame.crs)


def link_layer(plan: Outcome, with_existing: bool = True) -> gpd.GeoDataFrame:
    links = [("link", link) for link in plan.links] + [("existing", link) for link in plan.existing * with_existing]
    table = pd.DataFrame([link_fields(link) | {"kind": kind} for kind, link in links], columns=list(_LINK)).astype(
        _LINK
    )
    return _layer(plan, table, [_shape([link.a, link.b], link.device.name == "elevator") for _, link in links])


def trip_layer(plan: Outcome) -> gpd.GeoDataFrame:
    legs = [(k, trip, j, leg) for k, trip in enumerate(plan.critical_trips, 1) for j, leg in enumerate(trip.legs, 1)]
    rows = [("leg", k, trip.origin, trip.destination, j, leg.mode, leg.time, trip.time) for k, trip, j, leg in legs]
    return _layer(plan, pd.DataFrame(rows, columns=list(_LEG)).astype(_LEG), [_shape(leg.path) for *_, leg in legs])


def place_layer(plan: Outcome) -> gpd.GeoDataFrame:
    xy = plan._scene.sheet.places.xy
    table = pd.DataFrame({"kind": "place"} | place_columns(plan)).astype({"id": str})
    table = table.drop(columns=["x", "y", "longitude", "latitude"], errors="ignore")
    return _layer(plan, table, shapely.points(xy if xy.ndim == 2 else np.column_stack([xy, np.zeros(len(xy))])))


def backdrop_layers(plan: Outcome) -> dict[str, gpd.GeoDataFrame]:
    """The streets, the building and the site, each as one feature."""
    layers = {}
    for name, lines in plan._scene.backdrop.items():
        shape = shapely.MultiLineString(lines)
        shape = shapely.line_merge(shape) if name == "streets" else shapely.build_area(shape)
        layers[name] = _layer(plan, pd.DataFrame({"kind": [name]}), [shape])
    return layers


def write_layers(plan: Outcome, path: Path) -> None:
    """A GeoPackage has its layers in the places' own system. GeoJSON has one, in WGS 84 as its standard demands."""
    layers = {"links": link_layer(plan), "critical_trips": trip_layer(plan), "places": place_layer(plan)}
    layers |= backdrop_layers(plan)
    if (layers["links"]["speed"] == math.inf).any():
        layers["links"]["speed"] = layers["links"]["speed"].map(str, na_action="ignore")
    if path.suffix.lower() == ".gpkg":
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "'crs' was not provided")
            for name, layer in layers.items():
                layer.to_file(path, layer=name, driver="GPKG")
        return
    on_earth = (crs := plan._scene.frame.crs) is not None and crs.geodetic_crs is not None
    features = [
        feature
        for layer in layers.values()
        for feature in (layer.to_crs(WGS84) if on_earth else layer).iterfeatures(na="drop", drop_id=True)
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}, allow_nan=False), "utf-8")
