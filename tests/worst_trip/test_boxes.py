"""The compiled searches over boxes and cells."""

import math

import brute
import numpy as np
import pytest
from checks import EXACTLY, times_of
from hypothesis import given
from hypothesis import strategies as st
from made_up import cloud, clouds, devices, links, norms

import travelator as tv
from travelator.model.arrays import to_points
from travelator.travel.norm import Norm
from travelator.worst_trip import disks, dominance
from travelator.worst_trip.cells import CellSearch
from travelator.worst_trip.guarded import GuardedBoxSearch


@pytest.mark.parametrize("in_cells", [False, True])
@given(
    clouds(1, 400),
    st.none() | clouds(1, 300),
    st.lists(st.lists(links(devices), max_size=2), min_size=1, max_size=3),
    norms,
)
def test_one_search_finds_the_worst_pair_for_query_after_query(in_cells, starts, ends, queries, p):
    origins = to_points(starts)
    destinations = origins if ends is None else to_points(ends)
    search = GuardedBoxSearch(origins, destinations)
    if in_cells:
        with pytest.MonkeyPatch.context() as patch:  # nearly all the places start asleep
            patch.setattr("travelator.worst_trip.grid._SCOUTS", 3)
            patch.setattr("travelator.worst_trip.grid._SAMPLED", 100)  # some boxes are too small
            search = CellSearch(origins, destinations, Norm(p), GuardedBoxSearch)
    for query in queries:
        origin, destination, is_worst = search(times_of(query, p), math.inf)
        matrix = brute.times(starts[:, None], starts if ends is None else ends, query, p)
        assert is_worst
        assert matrix[origin, destination] == pytest.approx(matrix.max(), **EXACTLY)


def record_calls(monkeypatch, module):
    """The calls of a guaranteed search."""
    calls = []
    slowest = module.slowest

    def recorded(*arguments):
        calls.append(arguments)
        return slowest(*arguments)

    monkeypatch.setattr(module, "slowest", recorded)
    return calls


@pytest.mark.parametrize(("shape", "handovers"), [("circle", 1), ("uniform", 0)])
def test_boxes_hand_over_to_the_disks_only_on_hard_input(monkeypatch, shape, handovers):
    places = cloud(shape, 60_000)
    truth = tv.diameter(places, method="disks").time
    calls = record_calls(monkeypatch, disks)
    assert tv.diameter(places).time == pytest.approx(truth, **EXACTLY)
    assert len(calls) == handovers


@pytest.mark.parametrize(("shape", "handovers"), [("circle", 1), ("uniform", 0)])
def test_boxes_hand_over_to_dominance_only_when_trips_tie(monkeypatch, shape, handovers):
    places = cloud(shape, 30_000)
    elevators = [tv.Elevator().at((0, 0)), tv.Elevator().at((90, 0))]
    calls = record_calls(monkeypatch, dominance)
    worst = tv.diameter(tv.Between(places, places), elevators)
    assert worst.time == pytest.approx(2 * brute.distance(places, (0, 0)).max(), **EXACTLY)
    assert len(calls) == handovers


@pytest.mark.parametrize("stray", [(50.0, 0.5), (0.5, -1e9), (-0.01, 1.01)])
def test_a_place_that_the_sample_misses_is_still_found(stray, monkeypatch):
    monkeypatch.setattr("travelator.worst_trip.grid._SAMPLED", 100)
    places = np.random.default_rng(0).random((120_000, 2))
    places[77_777] = stray
    worst = tv.diameter(places)
    assert 77_777 in (worst.origin, worst.destination)
    assert worst.time == pytest.approx(brute.distance(places, stray).max(), **EXACTLY)
