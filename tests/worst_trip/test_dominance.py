"""The paper's search for several elevators."""

import brute
import pytest
from checks import EXACTLY
from hypothesis import given
from hypothesis import strategies as st
from made_up import clouds, links, norms

import travelator as tv


@given(
    clouds(1, 60),
    clouds(1, 60),
    st.lists(links(st.builds(tv.Elevator, delay=st.sampled_from([0, 1]))), min_size=1, max_size=5),
    norms,
)
def test_dominance_finds_the_worst_pair_even_with_ties(origins, destinations, built, p):
    trip = tv.diameter(
        tv.Between(origins, destinations), built, space=tv.Plane(p), method="dominance"
    )
    assert trip.time == pytest.approx(
        brute.times(origins[:, None], destinations, built, p).max(), **EXACTLY
    )
