"""Unusual coordinate systems."""

import geopandas as gpd
import numpy as np
import pyproj
import pytest
import shapely

import travelator as tv

SHIFTED = (
    "+proj=tmerc +lon_0=9 +x_0=3500000 +ellps=bessel +units=m "
    "+towgs84=598.1,73.7,418.2,0.202,0.045,-2.455,6.7"
)


def test_a_datum_shift_is_applied_and_saved():
    xy = np.array([(3467800, 5544900), (3468800, 5544900)])
    places = tv.Places(xy, crs=SHIFTED)
    a, b = np.column_stack(
        pyproj.Transformer.from_crs(SHIFTED, 4326, always_xy=True).transform(*xy.T)
    )
    plan = tv.evaluate(places, tv.Walkway(2).at(a, b, crs=4326))
    assert plan.time == pytest.approx(plan.time_before / 2, rel=1e-4)
    best = tv.locate(places, tv.Walkway(2))
    assert sorted([best.links[0].a, best.links[0].b]) == pytest.approx(xy, abs=0.01)
    in_degrees = tv.Places([a, b], crs=4326)
    assert tv.evaluate(in_degrees, best.to_dict()).time == pytest.approx(best.time, rel=1e-4)


@pytest.mark.parametrize(("crs", "origin"), [(5513, (1_043_000, 742_000)), (32633, (5e5, 55e5))])
def test_an_angle_runs_from_the_x_axis_toward_the_y_axis(crs, origin):
    places = tv.Places(np.add([(0, 0), (900, 600)], origin), crs=crs)
    (link,) = tv.locate(places, tv.Walkway(3, angle=30)).links
    across, up = np.subtract(link.b, link.a)
    assert up / across == pytest.approx(np.tan(np.radians(30)), rel=1e-3)


def test_grads_run_to_100():
    grads = gpd.GeoSeries(shapely.points([(1, 95), (1, 95.01)]), crs=4807)
    assert tv.diameter(tv.read_places(grads), walk_speed=1).time == pytest.approx(1005, abs=2)


@pytest.mark.parametrize(
    ("xy", "crs", "words"),
    [
        ((5_543_000, 467_000), 32632, "x and y swapped"),
        ((467_000, -5_543_000), 32632, "Check --crs"),
        ((900_000, 5_700_000), 25832, ""),  # Germany uses one zone for the whole country
        ((178, -17), 4326, ""),
        ((2_000_000, 3_900_000), 3460, ""),  # its area lies across 180°
    ],
)
def test_places_far_outside_their_systems_area_are_warned_of(xy, crs, words):
    warnings = tv.evaluate(tv.Places([xy], crs=crs)).warnings
    assert [words in warning for warning in warnings] == ([True] if words else [])


def test_a_site_in_a_system_beside_plain_places_is_warned_of():
    site = gpd.GeoSeries([shapely.box(0, 0, 3, 4)], crs=3857)
    plan = tv.locate([(0, 0), (3, 4)], tv.Walkway(2), within=site)
    assert "the site's own was ignored" in plan.warnings[0]
