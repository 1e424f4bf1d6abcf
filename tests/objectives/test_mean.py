"""What is particular to the mean trip."""

import brute
import pytest
from made_up import cloud

import travelator as tv


@pytest.mark.parametrize(("device", "size"), [(tv.Walkway(3), 3), (tv.Elevator(), 4)])
def test_several_links_say_that_they_are_a_heuristic(device, size):
    trips = cloud("uniform", size, 1), cloud("uniform", size, 2)
    one, two = (
        tv.locate(tv.Trips(*trips), device, objective="mean", count=k, space=tv.Plane(1))
        for k in (1, 2)
    )
    assert (two.status, len(two.links)) == ("heuristic", 2)
    assert "heuristic" in two.warnings[0]
    assert (
        two.lower_bound - 1e-4
        <= brute.optimum(*trips, device, p=1, count=2, weights=[1] * size)
        <= two.time + 1e-4
        < one.time
    )


def test_huge_weights_do_not_overflow():
    assert tv.evaluate(tv.Trips([0, 0], [4, 6], [1e308, 1e308]), [], objective="mean").time == 5


@pytest.mark.parametrize("xy", [[0, 10], [(0, 0), (10, 0)]])
def test_from_some_places_to_the_same_ones_counts_the_trips_that_go_nowhere(xy):
    places = tv.Places(xy)
    assert tv.evaluate(tv.Between(places, places), [], objective="mean").time == 5
    assert tv.evaluate(places, [], objective="mean").time == 10
