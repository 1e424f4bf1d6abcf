"""Plans as GIS layers."""

import math

import geopandas as gpd
import pytest
import shapely
from made_up import U_SHAPE
from made_up_plans import PLANS

import travelator as tv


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


@pytest.mark.parametrize("east", [-179.999, 180.001])
@pytest.mark.parametrize("space", ["floor plan", "network"])
def test_geojson_across_180_is_cut_and_reads_back_whole(tmp_path, east, space):
    places = tv.Places([(179.999, 10), (east, 10)], crs=4326)
    hall = shapely.Polygon([(179.999, 9.999), (179.999, 10.001), (east, 10.001), (east, 9.999)])
    kind, shape, name = (tv.FloorPlan, hall, "building")
    if space == "network":
        kind, shape, name = (tv.Network, shapely.LineString(places.xy), "streets")
    plan = tv.evaluate(places, tv.Walkway(2).at(*places.xy), space=kind(shape, crs=4326))
    assert plan.time_before == pytest.approx(219.3 / 1.34, rel=1e-3)
    plan.save(path := tmp_path / "a.geojson")

    saved = gpd.read_file(path)
    parts = shapely.get_parts(saved.geometry)
    west, _, east, _ = shapely.bounds(parts).T
    assert (west >= -180).all()
    assert (east <= 180).all()
    assert (east - west < 1).all()
    assert shapely.is_ccw(shapely.get_exterior_ring(parts[shapely.area(parts) > 0])).all()
    again = tv.evaluate(places, path, space=kind(path, where=f"kind={name}"))
    assert (again.time, again.warnings) == (pytest.approx(plan.time, rel=1e-6), ())


def test_plain_geojson_does_not_read_back_as_degrees(tmp_path):
    tv.evaluate(tv.Places([(8, 47), (11, 51)], unit="m")).save(path := tmp_path / "a.geojson")
    places = tv.read_places(path, where="kind=place")
    assert (places.crs, tv.diameter(places).time) == (None, 5)


def test_an_output_whose_name_holds_the_inputs_leaves_the_input_alone(tmp_path, run, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "v1!").mkdir()
    gpd.GeoSeries(shapely.points([(0, 0), (3, 4)]), crs=3857).to_file("plan.gpkg")
    before = (tmp_path / "plan.gpkg").read_bytes()
    for output in ("v2!plan.gpkg", "v1!/~plan.gpkg"):
        assert run("locate", "plan.gpkg", "--speed", "2", "-o", output).code == 0
        assert len(tv.read_places(output, layer="places")) == 2
    assert (tmp_path / "plan.gpkg").read_bytes() == before
