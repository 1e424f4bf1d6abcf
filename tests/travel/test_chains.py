"""Trips over many links."""

import brute
import numpy as np
import pytest
from brute_layouts import Option, Question
from checks import EXACTLY, times_of
from hypothesis import given
from hypothesis import strategies as st
from made_up import cloud, links, seeds, walkways

import travelator as tv

ANY_WAY = walkways(one_way=st.booleans())


@given(st.lists(links(ANY_WAY), min_size=4, max_size=30), seeds)
def test_many_links_give_the_shortest_ways_and_their_routes(some, seed):
    places = cloud("uniform", 6, seed)
    xy = np.concatenate([places, [end for link in some for end in (link.a, link.b)]])
    options = [
        Option(6 + 2 * k, 7 + 2 * k, link.delay + link.length / link.speed, one_way=link.one_way)
        for k, link in enumerate(some)
    ]
    trips = [(s, [t], 1) for s in range(6) for t in range(6)]
    truth = Question(xy, brute.distance(xy[:, None], xy), trips).times(options)
    points = places @ (1, 1j)
    times = times_of(some)
    assert times.of_trips(points[:, None], points).ravel() == pytest.approx(truth, **EXACTLY)

    time, rides = times.quickest_route(points[0], points[1])
    stops = [points[0], *(end for ride in rides for end in (ride.board, ride.alight)), points[1]]
    walked = np.abs(np.diff(stops))[::2].sum()
    assert time == pytest.approx(walked + sum(ride.cost for ride in rides), **EXACTLY)


@given(
    st.lists(links(ANY_WAY), min_size=2, max_size=2),
    st.lists(links(st.just(tv.Elevator())), min_size=2, max_size=2),
)
def test_a_chain_has_just_one_mandatory_ride(optional, mandatory):
    starts, ends = brute.all_pairs(cloud("uniform", 5), ordered=True)
    times = times_of(optional + mandatory).of_trips(starts @ (1, 1j), ends @ (1, 1j))
    assert times == pytest.approx(brute.times(starts, ends, optional + mandatory), **EXACTLY)
