"""Plans as GIS layers."""

import math

import geopandas as gpd
import pytest
from made_up import U_SHAPE
from made_up_plans import PLANS


@pytest.mark.parametrize("name", PLANS)
def test_every_plans_links_and_legs_are_in_both_formats(name, tmp_path):
    plan = PLANS[name]()
    plan.save(tmp_path / "plan.gpkg")
    layer = gpd.read_file(tmp_path / "plan.gpkg", layer="links")
    assert layer.crs == plan.crs
    assert layer["length"].tolist() == [link.length for link in plan.links + plan.existing]

    plan.save(tmp_path / "plan.geojson")
    kinds = gpd.read_file(tmp_path / "plan.geojson")["kind"].tolist()
    assert kinds.count("link") == len(plan.links)
    assert kinds.count("leg") == sum(len(trip.legs) for trip in plan.critical_trips)


def test_layers_hold_the_building_and_the_real_paths(tmp_path):
    PLANS["building"]().save(tmp_path / "plan.gpkg")
    building, legs = (
        gpd.read_file(tmp_path / "plan.gpkg", layer=name) for name in ("building", "critical_trips")
    )
    assert building.geometry[0].equals(U_SHAPE)
    assert legs.length.sum() == pytest.approx(6 + 2 * math.hypot(1, 7))
