"""The worst of listed trips."""

import brute
import pytest
from checks import EXACTLY, times_of
from hypothesis import given
from hypothesis import strategies as st
from made_up import cloud, devices, links, norms, seeds

import travelator as tv
from travelator.model.arrays import to_points
from travelator.worst_trip import listed


@given(st.sampled_from([1, 50, 5000, 250_000]), st.lists(links(devices), max_size=2), norms, seeds)
def test_the_worst_listed_trip_is_found_at_every_size(size, built, p, seed):
    starts, ends = cloud("uniform", size, seed), cloud("uniform", size, seed + 1)
    built = built[: 1 + (size < listed.MOST_FOR_NUMPY)]
    truth = brute.times(starts, ends, built, p)
    trip = tv.diameter(tv.Trips(starts, ends), built, space=tv.Plane(p))
    assert trip.time == pytest.approx(truth.max(), **EXACTLY)
    assert truth[trip.origin] == pytest.approx(trip.time, **EXACTLY)


def test_a_trip_from_the_pool_stands_in_only_if_it_is_slow_enough():
    starts = cloud("uniform", 20_000, 1)
    ends = cloud("uniform", 20_000, 2)
    find_worst = listed.listed_finder(listed.ListedDemand(to_points(starts), to_points(ends)))
    worst = find_worst(times_of([]))
    assert not find_worst(times_of([]), worst.time * 0.99).is_worst
    assert find_worst(times_of([]), worst.time) == worst
