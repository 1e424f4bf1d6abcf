"""The worst trip, by whichever search is chosen, against trying all pairs."""

import brute
import numpy as np
import pytest
from checks import EXACTLY
from hypothesis import given
from hypothesis import strategies as st
from made_up import SHAPES, cloud, clouds, links, norms, spots, walkways

import travelator as tv


@given(
    clouds(1, 250),
    st.lists(links(walkways(one_way=st.booleans(), mandatory=st.booleans())), max_size=3),
    norms,
)
def test_the_worst_of_all_pairs_is_found_and_its_legs_join_up(points, built, p):
    if len(points) == 1:
        built = [link for link in built if not link.mandatory]
    trip = tv.diameter(points, built, space=tv.Plane(p))
    assert trip.time == pytest.approx(brute.diameter(points, built, p), **EXACTLY)
    assert trip.time == pytest.approx(
        brute.times(points[trip.origin], points[trip.destination], built, p), **EXACTLY
    )
    assert sum(leg.time for leg in trip.legs) == pytest.approx(trip.time, **EXACTLY)
    assert [leg.start for leg in trip.legs[1:]] == [leg.end for leg in trip.legs[:-1]]


@given(
    clouds(2, 150),
    st.lists(links(st.just(tv.Elevator())), min_size=1, max_size=3),
    st.integers(2, 6),
)
def test_the_worst_trip_across_floors_is_found(points, built, floors):
    levels = np.arange(len(points)) % floors
    truth = brute.times(points[:, None], points, built)[levels[:, None] != levels].max()
    assert tv.diameter(tv.Floors(points, levels), built).time == pytest.approx(truth, **EXACTLY)


@given(clouds(1, 40), walkways(), spots)
def test_the_worst_pair_on_a_line_is_found_with_the_link_anywhere(points, device, ends):
    places, built = points[:, 0], [device.at(*ends)]
    assert tv.diameter(places, built).time == pytest.approx(
        brute.diameter(places, built), **EXACTLY
    )


@pytest.mark.parametrize("shape", SHAPES)
def test_large_input_gives_what_the_disk_search_gives(shape):
    points, built = cloud(shape, 120_000), [tv.Walkway(3).at((1, 1), (4, 2))]
    assert tv.diameter(points, built).time == pytest.approx(
        tv.diameter(points, built, method="disks").time, **EXACTLY
    )
