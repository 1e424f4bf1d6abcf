"""Which trips a demand holds."""

import brute
import pytest
from made_up import cloud

import travelator as tv


def test_a_mandatory_walkway_among_all_pairs_has_no_trip_from_a_place_to_itself():
    points, device = cloud("uniform", 4), tv.Walkway(3, mandatory=True)
    assert brute.agrees(
        tv.locate(points, device).time, brute.optimum(*brute.all_pairs(points), device)
    )


def test_a_trip_that_ends_where_it_starts_takes_no_time_unless_it_changes_floor():
    trips = tv.Trips([(0, 0), (50, 50)], [(4, 0), (50, 50)], [1, 3])
    assert tv.locate(trips, tv.Walkway(2, mandatory=True), objective="mean").time == pytest.approx(
        0.5
    )
    assert tv.locate(trips, tv.Elevator()).time > 60


def test_the_destinations_are_brought_into_the_origins_unit():
    demand = tv.Between(tv.Places([(0, 0)], unit="m"), tv.Places([(0, 1.34)], unit="km"))
    assert tv.diameter(demand).time == pytest.approx(1000)
