"""The times of trips between arrays of positions."""

import math

import brute
import numpy as np
import pytest
import shapely
from made_up import PAIR, WALKWAY, cloud

import travelator as tv


def test_positions_broadcast_as_in_numpy():
    points, given = cloud("uniform", 6), [tv.Walkway(4).at((0, 0), (5, 3))]
    assert tv.travel_time(points[:, None], points, given) == pytest.approx(
        brute.times(points[:, None], points, given)
    )
    assert tv.travel_time((0, 0), (5, 3), given[0]).shape == ()
    assert tv.travel_time([0, 10], 10, tv.Walkway(2).at(0, 10)).tolist() == [5, 0]
    assert tv.travel_time(np.empty((0, 2)), (1, 1), given).shape == (0,)
    with pytest.raises(tv.InputError, match="broadcast"):
        tv.travel_time(points[:3], points, given)


def test_places_bring_their_unit():
    start = tv.Places([(0, 0)], unit="km")
    assert tv.travel_time(start, [(0, 1.34)]) == pytest.approx([1000])


def test_a_trip_with_no_way_takes_forever():
    banks = tv.Network([shapely.LineString([(0, y), (1, y)]) for y in (0, 5)])
    assert tv.travel_time((0, 0), [(1, 0), (1, 5)], space=banks).tolist() == [1, math.inf]


def test_single_numbers_are_refused_with_links_in_the_plane():
    with pytest.raises(tv.InputError, match="last axis must be x and y"):
        tv.travel_time([1, 2, 3], 4, WALKWAY.at(*PAIR))
