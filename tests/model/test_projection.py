"""Coordinate systems."""

import geopandas as gpd
import numpy as np
import pyproj
import pytest
import shapely
from made_up import CHICAGO, WALKWAY

import travelator as tv
from travelator.plan.record import details_of


@pytest.mark.parametrize("crs", [3857, 3435, 32616, "+proj=longlat +datum=WGS84"])
def test_every_coordinate_system_is_measured_in_ground_metres(crs):
    gates = gpd.GeoSeries(shapely.points(CHICAGO), crs=4326)
    plan, truth = tv.locate(gates.to_crs(crs), WALKWAY), tv.locate(gates, WALKWAY)
    trip = details_of(truth).worst_trip_before
    assert truth.time_before * 1.34 == pytest.approx(
        pyproj.Geod(ellps="WGS84").inv(*trip.legs[0].start, *trip.legs[0].end)[2], rel=1e-7
    )
    assert plan.time == pytest.approx(truth.time, rel=2e-6)
    assert tv.evaluate(gates, plan.links).time == pytest.approx(plan.time, rel=1e-6)
    assert plan.to_geodataframe().crs == crs
    mixed = tv.Between(gates, gates.to_crs(crs))
    assert tv.diameter(mixed).time == pytest.approx(truth.time_before, rel=1e-6)


def test_a_system_with_northing_first_still_takes_x_first():
    warsaw = gpd.GeoSeries(shapely.points([(21.0, 52.2), (21.01, 52.21)]), crs=4326)
    assert tv.diameter(warsaw.to_crs(2180)).time == pytest.approx(
        tv.diameter(warsaw).time, rel=1e-8
    )


def test_an_angle_follows_the_axes_of_projected_input():
    link = tv.locate(
        gpd.GeoSeries(shapely.points(CHICAGO), crs=4326).to_crs(5070), tv.Walkway(3, angle=0)
    ).links[0]
    assert abs(link.a[1] - link.b[1]) < 1e-3 * link.length


@pytest.mark.parametrize("longitudes", [(179.99, -179.99), (179.99, 180.01), (359.99, 0.01)])
def test_both_sides_of_a_seam_are_one_compact_set(longitudes):
    plan = tv.locate(tv.Places([(lon, 0) for lon in longitudes], crs=4326), WALKWAY)
    assert plan.links[0].length == pytest.approx(2226.39, rel=1e-4)
    assert sorted([plan.links[0].a[0], plan.links[0].b[0]]) == pytest.approx(
        sorted(longitudes), abs=1e-5
    )
    assert np.ptp(plan.plot().get_xlim()) < 1
