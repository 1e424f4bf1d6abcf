"""The places that reports list."""

import numpy as np
import pytest

import travelator as tv
from travelator.plan.record import details_of


def table_of(trips):
    return details_of(tv.evaluate(trips, [])).place_table


def test_trips_ends_are_one_place_if_they_share_a_position_and_an_id():
    origins = tv.Places([(0, 0), (0, 0), (0, 0)], ids=["a", "a", "b"])
    destinations = tv.Places([(3, 4)] * 3, ids=["c"] * 3)
    places = table_of(tv.Trips(origins, destinations, [1, 2, 4])).places
    assert places.ids.tolist() == ["a", "b", "c"]
    assert places.weights / places.weights[0] == pytest.approx([1, 4 / 3, 7 / 3])


def test_of_very_many_trips_a_sample_is_listed(monkeypatch):
    monkeypatch.setattr("travelator.plan.places._MOST_MERGED_TRIPS", 10)
    monkeypatch.setattr("travelator.plan.places.MOST_TIMED_PLACES", 40)
    table = table_of(tv.Trips(np.arange(100), np.arange(100) + 0.5))
    assert (len(table.places), table.note) == (20, "The places are a sample of the trips' ends.")
