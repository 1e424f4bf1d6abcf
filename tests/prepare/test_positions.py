"""Signs that the places, the links and the site do not fit together."""

import geopandas as gpd
import pytest
import shapely
from made_up import CHICAGO, PAIR, WALKWAY
from made_up_files import XY

import travelator as tv


def test_a_wide_area_is_warned_of_and_a_wider_one_refused():
    assert "distortion" in tv.locate(tv.Places([(0, 40), (20, 55)], crs=4326), WALKWAY).warnings[0]
    with pytest.raises(tv.InputError, match="limit is 10%"):
        tv.locate(tv.Places([(-70, 10), (60, 20)], crs=4326), WALKWAY)


def test_a_site_is_kept_to_in_any_coordinate_system():
    site = shapely.box(-87.64, 41.88, -87.62, 41.89)
    for within in (site, gpd.GeoSeries([site], crs=4326).to_crs(3857)):
        link = tv.locate(tv.Places(CHICAGO, crs=4326), tv.Walkway(3), within=within).links[0]
        assert site.distance(shapely.points([link.a, link.b])).max() < 1e-6


def test_a_plan_that_is_judged_under_other_settings_is_warned_of():
    places = tv.Places(PAIR, unit="m")
    plan = tv.locate(places, WALKWAY)
    assert tv.evaluate(places, plan).warnings == ()
    assert "multiples of walking speed" in tv.evaluate(places, plan, walk_speed=1).warnings[0]
    assert "unit m" in tv.evaluate(tv.Places(PAIR, unit="ft"), plan).warnings[0]


def test_a_link_with_latitude_first_is_warned_of():
    places = tv.Places(XY, crs=4326)
    assert tv.evaluate(places, WALKWAY.at(XY[0], XY[1])).warnings == ()
    swapped = WALKWAY.at(XY[0, ::-1], XY[1, ::-1])
    assert "Link 1 is far" in tv.evaluate(places, swapped).warnings[0]
