"""Patches of places."""

import brute
import pytest
from checks import EXACTLY, times_of
from hypothesis import given
from hypothesis import strategies as st
from made_up import clouds, devices, links

from travelator.model.arrays import to_points
from travelator.worst_trip.patches import worst_of_each


@given(clouds(1, 300), clouds(1, 300), st.lists(links(devices), max_size=2), st.booleans())
def test_each_places_worst_trip_is_found_in_either_direction(mine, others, built, leaving):
    truth = (
        brute.times(mine[:, None], others, built)
        if leaving
        else brute.times(others, mine[:, None], built)
    )
    found = worst_of_each(times_of(built), to_points(mine), to_points(others), leaving)
    assert found == pytest.approx(truth.max(axis=1), **EXACTLY)
