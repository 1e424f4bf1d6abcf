"""The worst trip on a graph."""

import brute
import numpy as np
import pytest
from hypothesis import given
from made_up import seeds, town

import travelator as tv


@given(seeds)
def test_landmarks_find_the_worst_of_all_pairs(seed):
    graph, xy, walk = town(90, seed)
    links = [tv.Walkway(4, one_way=seed % 3 == 0).at(xy[1], xy[2])]
    truth = brute.times(xy[:, None], xy, links, walk=walk)
    assert tv.diameter(None, links, space=tv.Network(graph)).time == pytest.approx(
        truth.max(), rel=1e-12
    )
    assert tv.travel_time(xy[:, None], xy, links, space=tv.Network(graph)) == pytest.approx(
        truth, abs=1e-9
    )


@given(seeds)
def test_landmarks_find_the_worst_listed_trip(seed):
    graph, xy, walk = town(90, seed)
    starts, ends = xy[np.random.default_rng(seed).integers(0, 90, (2, 200))]
    belt = [tv.Walkway(4, one_way=seed % 2 == 0).at(xy[1], xy[2])]
    worst = tv.diameter(tv.Trips(starts, ends), belt, space=tv.Network(graph))
    assert worst.time == pytest.approx(brute.times(starts, ends, belt, walk=walk).max(), rel=1e-12)
