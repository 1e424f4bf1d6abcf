"""Units, coordinate systems, kinds of array, and what bad arguments are told."""

import dataclasses
import math
import pickle

import geopandas as gpd
import numpy as np
import pyproj
import pytest
import shapely
from made_up import cloud

import travelator as tv

WALKWAY = tv.Walkway(2)
PAIR = [(0, 0), (300, 400)]
CHICAGO = cloud("uniform", 12) / 100 + (-87.65, 41.87)


def test_units():
    places = tv.Places(PAIR, unit="m")
    plan = tv.locate(places, tv.Walkway("18 km/h", delay="0.5min", max_length="820.21ft"), walk_speed="1.25m/s")
    assert (plan.time_before, plan.time) == pytest.approx((400, 30 + 50 + 200))
    assert (plan.links[0].speed, plan.links[0].delay, plan.time_unit, plan.length_unit) == (4, 30, "s", "m")
    assert tv.locate(places, WALKWAY, target="5 min 1 s").time == pytest.approx(301)
    assert "multiples of walking speed" in tv.evaluate(places, plan, walk_speed=1).warnings[0]
    assert "unit m" in tv.evaluate(tv.Places(PAIR, unit="ft"), plan).warnings[0]
    feet = tv.locate(tv.Places(PAIR, unit="ft"), WALKWAY)
    assert (feet.time_before, feet.links[0].length) == pytest.approx((152.4 / 1.34, 152.4))
    assert sorted([feet.links[0].a, feet.links[0].b])[1] == pytest.approx((300, 400), abs=1e-2)
    assert tv.diameter(PAIR, walk_speed=2).time == 250


@pytest.mark.parametrize("crs", [3857, 3435, 32616, "+proj=longlat +datum=WGS84"])
def test_every_coordinate_system_is_measured_in_ground_metres(crs):
    gates = gpd.GeoSeries(shapely.points(CHICAGO), crs=4326)
    plan, truth = tv.locate(gates.to_crs(crs), WALKWAY), tv.locate(gates, WALKWAY)
    trip = truth._scene.worst_before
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
    assert tv.diameter(warsaw.to_crs(2180)).time == pytest.approx(tv.diameter(warsaw).time, rel=1e-8)


def test_an_angle_follows_the_axes_of_projected_input():
    link = tv.locate(gpd.GeoSeries(shapely.points(CHICAGO), crs=4326).to_crs(5070), tv.Walkway(3, angle=0)).links[0]
    assert abs(link.a[1] - link.b[1]) < 1e-3 * link.length


@pytest.mark.parametrize("longitudes", [(179.99, -179.99), (179.99, 180.01), (359.99, 0.01)])
def test_both_sides_of_a_seam_are_one_compact_set(longitudes):
    plan = tv.locate(tv.Places([(lon, 0) for lon in longitudes], crs=4326), WALKWAY)
    assert plan.links[0].length == pytest.approx(2226.39, rel=1e-4)
    assert sorted([plan.links[0].a[0], plan.links[0].b[0]]) == pytest.approx(sorted(longitudes), abs=1e-5)
    assert np.ptp(plan.plot().get_xlim()) < 1


def test_wide_areas():
    assert "distortion" in tv.locate(tv.Places([(0, 40), (20, 55)], crs=4326), WALKWAY).warnings[0]
    with pytest.raises(tv.InputError, match="limit is 10%"):
        tv.locate(tv.Places([(-70, 10), (60, 20)], crs=4326), WALKWAY)


def test_a_site_in_degrees():
    site = shapely.box(-87.64, 41.88, -87.62, 41.89)
    for within in (site, gpd.GeoSeries([site], crs=4326).to_crs(3857)):
        link = tv.locate(tv.Places(CHICAGO, crs=4326), tv.Walkway(3), within=within).links[0]
        assert site.distance(shapely.points([link.a, link.b])).max() < 1e-6


@pytest.mark.parametrize("size", [30, 110_000])
def test_every_kind_of_array_gives_the_same_plan_and_is_left_alone(size):
    whole = np.random.default_rng(0).integers(0, 1000, (size, 2))
    plain, frozen = whole.astype(float), whole.astype(float)
    frozen.flags.writeable = False
    strided = np.repeat(plain, 2, axis=1)[:, ::2]
    truth = tv.locate(plain, WALKWAY)
    for array in (whole, whole.astype(np.uint16), whole.astype(np.float32), frozen, strided, np.asfortranarray(plain)):
        assert tv.locate(array, WALKWAY) == truth
    assert np.array_equal(plain, whole)
    assert plain.flags.writeable


def test_a_plan_is_immutable_readable_and_can_be_pickled():
    plan = tv.locate(tv.Places(CHICAGO, crs=4326), WALKWAY)
    with pytest.raises(dataclasses.FrozenInstanceError):
        plan.time = 0
    assert repr(plan).startswith("<Plan, optimal: One walkway of ")
    assert pickle.loads(pickle.dumps(plan)).to_dict() == plan.to_dict()


def locate(demand=PAIR, device=WALKWAY, **options):
    return lambda: tv.locate(demand, device, **options)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (locate([(0, 0), (1, math.nan)]), "Row 1 .* finite"),
        (locate([(0, 0, 0), (1, 1, 1)]), r"shape \(2, 3\)"),
        (locate([(0, 0), (1,)]), "equal length"),
        (locate(np.array([1j, 2])), "real numbers"),
        (locate([]), "no places"),
        (locate(None), "no places"),
        (locate(device=tv.Walkway(1)), "over the ground"),
        (locate(tv.Places(PAIR, unit="m"), tv.Walkway("0.6m/s")), "over the ground"),
        (lambda: tv.Walkway(-2), "over the ground"),
        (lambda: tv.Walkway(math.nan), "not a speed"),
        (lambda: tv.Walkway(2, delay=-1), "negative"),
        (lambda: tv.Walkway(2, max_length="-5m"), "negative"),
        (lambda: tv.Walkway(2, delay="3 m"), "not a time"),
        (lambda: tv.Walkway(2, angle=math.inf), "degrees"),
        (lambda: WALKWAY.at((0, 0)), "two ends"),
        (lambda: tv.Plane(0.5), "1 or more"),
        (locate(device=tv.Walkway("18km/h")), "--unit or --crs"),
        (locate(tv.Places(PAIR, unit="ft"), tv.Walkway(2, max_length=100)), "ambiguous"),
        (lambda: tv.Places(PAIR, unit="cubit"), "Unknown unit"),
        (lambda: tv.Places(PAIR, crs="EPSG:0"), "Unknown coordinate system"),
        (lambda: tv.Places(PAIR, weights=[1, -1]), "row 1"),
        (lambda: tv.Places(PAIR, ids=["a"]), "one for each"),
        (locate(tv.Places([(10, 95), (10, 50)], crs=4326)), "swapped"),
        (locate(tv.Places(PAIR, weights=[0, 0])), "No trip is left"),
        (lambda: tv.Trips(PAIR, PAIR[:1]), "tv.Between"),
        (locate(tv.Between(PAIR, [1, 2])), "on a line and some in the plane"),
        (locate(device=tv.Escalator(2)), "second floor.*--to"),
        (locate(device=tv.Elevator()), "second floor"),
        (locate(tv.Floors(PAIR, [0, 1])), "only elevators"),
        (locate(tv.Floors(PAIR, [1, "1.0"]), tv.Elevator()), "one level"),
        (locate(tv.Floors(PAIR, [1, None]), tv.Elevator()), "no level"),
        (locate([0, 1], tv.Walkway(2, angle=30)), "Drop the angle"),
        (locate(device=2), "not a device"),
        (locate(count=6), "1 to 5"),
        (locate(count=0), "1 to 5"),
        (locate(objective="median"), "worst or mean"),
        (locate(np.zeros((4000, 2)), objective="mean"), "5,000,000"),
        (locate(method="best"), "Unknown method"),
        (locate(tolerance=0), "tolerance"),
        (locate(time_limit=-1), "negative"),
        (locate(within=shapely.Polygon()), "site is empty"),
        (locate(within=shapely.Point(1, 1)), "site is empty"),
        (locate(within=shapely.box(1e6, 1e6, 2e6, 2e6)), "far beyond"),
        (locate(existing=[WALKWAY]), "device.at"),
        (locate(existing=[WALKWAY.at(*PAIR)] * 33), "limit is 32"),
        (locate(space="manhattan"), "tv.Plane"),
        (locate(space=tv.Network(shapely.LineString(PAIR)), count=2), "one link is placed at a time"),
        (locate(space=tv.Network(shapely.LineString([(9e5, 0), (9e5, 1)]))), "different places"),
        (lambda: tv.diameter(PAIR, [WALKWAY.at(0, 1)]), "on a line and some in the plane"),
        (lambda: tv.diameter(PAIR, method="dominance"), "mandatory"),
        (lambda: tv.sweep(PAIR, WALKWAY, over="colour", values=[1]), "max_length"),
    ],
)
def test_bad_input_is_told_its_cause(call, message):
    with pytest.raises(tv.InputError, match=message):
        call()
