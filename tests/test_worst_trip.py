"""Every search for the worst trip against trying all pairs."""

import math

import brute
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from made_up import SHAPES, cloud, clouds, devices, links, norms, seeds, spots, walkways

import travelator as tv
from travelator.model.types import to_points
from travelator.worst import boxes, disks, finder, listed
from travelator.worst.cells import CellSearch
from travelator.worst.ground import Norm
from travelator.worst.routes import Ride, Routes, Spec
from travelator.worst.tiles import worst_of_each

exactly = {"rel": 1e-12, "abs": 1e-12}


def routes_of(given, p=2):
    rides = [
        Ride(complex(*k.a), complex(*k.b), Spec(1 / k.speed, k.delay, k.one_way, k.mandatory, name=k.device.name))
        for k in given
    ]
    return Routes(Norm(p), rides)


@given(clouds(1, 250), st.lists(links(walkways(one_way=st.booleans(), mandatory=st.booleans())), max_size=3), norms)
def test_all_pairs(points, given, p):
    if len(points) == 1:
        given = [link for link in given if not link.mandatory]
    trip = tv.diameter(points, given, space=tv.Plane(p))
    assert trip.time == pytest.approx(brute.diameter(points, given, p), **exactly)
    assert trip.time == pytest.approx(brute.times(points[trip.origin], points[trip.destination], given, p), **exactly)
    assert sum(leg.time for leg in trip.legs) == pytest.approx(trip.time, **exactly)
    assert [leg.start for leg in trip.legs[1:]] == [leg.end for leg in trip.legs[:-1]]


@pytest.mark.parametrize("search", ["boxes", "cells"])
@given(
    clouds(1, 400),
    st.none() | clouds(1, 300),
    st.lists(st.lists(links(devices), max_size=2), min_size=1, max_size=3),
    norms,
)
def test_compiled_searches_over_several_queries(search, reds, blues, queries, p):
    origins = to_points(reds)
    destinations = origins if blues is None else to_points(blues)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("travelator.worst.cells._SCOUTS", 3)
        make = finder._GuardedBoxes
        find = make(origins, destinations) if search == "boxes" else CellSearch(origins, destinations, Norm(p), make)
    for query in queries:
        i, j, exact = find(routes_of(query, p), math.inf)
        matrix = brute.times(reds[:, None], reds if blues is None else blues, query, p)
        assert exact
        assert matrix[i, j] == pytest.approx(matrix.max(), **exactly)


@given(
    clouds(2, 200),
    st.none() | clouds(1, 200),
    st.none() | links(walkways(one_way=st.booleans())),
    st.sampled_from([1e-9, 1, 1e9]),
)
def test_decision_just_above_and_below_the_diameter(reds, blues, link, scale):
    reds, blues = reds * scale, None if blues is None else blues * scale
    given = (
        []
        if link is None
        else [
            tv.Walkway(link.speed, delay=link.delay * scale, one_way=link.one_way).at(
                np.multiply(link.a, scale), np.multiply(link.b, scale)
            )
        ]
    )
    demand, matrix = (
        reds if blues is None else tv.Between(reds, blues),
        brute.times(reds[:, None], reds if blues is None else blues, given),
    )
    assert tv.diameter(demand, given, method="disks").time == pytest.approx(matrix.max(), rel=1e-12)
    assert tv.diameter_at_most(demand, given, matrix.max(), method="disks")
    if matrix.max():
        assert not tv.diameter_at_most(demand, given, matrix.max() * (1 - 1e-10), method="disks")
        origins = to_points(reds)
        pair = disks.witness(
            routes_of(given), origins, origins if blues is None else to_points(blues), matrix.max() * 0.9
        )
        assert matrix[pair] > matrix.max() * 0.9


@pytest.mark.parametrize("wobble", [0, 1e-15, 1e-12, 1e-8])
def test_decision_on_nearly_tangent_disks(wobble):
    ring = cloud("circle", 1500) * (1 + wobble * np.random.default_rng(1).normal(size=(1500, 1)))
    given = [tv.Walkway(3).at((-1, 0), (1, 0))]
    truth = brute.diameter(ring, given)
    assert tv.diameter_at_most(ring, given, truth, method="disks")
    assert not tv.diameter_at_most(ring, given, truth * (1 - 1e-11), method="disks")


def test_boxes_hand_over_on_a_ring():
    ring, routes = cloud("circle", 60_000), routes_of([])
    points = to_points(ring)
    assert not boxes.BoxTree(points, points).search(routes, budget=finder._BUDGET * 2 * len(ring))[2]
    assert tv.diameter(ring, [tv.Walkway(2).at((-1, 0), (1, 0))]).time == pytest.approx(5, rel=1e-12)
    assert tv.diameter_at_most(ring, [], 5)
    assert not tv.diameter_at_most(ring, [], 5 - 1e-9)


def test_boxes_hand_over_to_dominance_when_all_trips_tie():
    ring = cloud("circle", 30_000)
    assert tv.diameter(
        tv.Between(ring, ring), [tv.Elevator().at((0, 0)), tv.Elevator().at((90, 0))]
    ).time == pytest.approx(5)


@pytest.mark.parametrize("shape", SHAPES)
def test_large_input_gives_what_the_disk_search_gives(shape):
    points, given = cloud(shape, 120_000), [tv.Walkway(3).at((1, 1), (4, 2))]
    assert tv.diameter(points, given).time == pytest.approx(tv.diameter(points, given, method="disks").time, **exactly)


@given(
    clouds(1, 60),
    clouds(1, 60),
    st.lists(links(st.builds(tv.Elevator, delay=st.sampled_from([0, 1]))), min_size=1, max_size=5),
    norms,
)
def test_dominance_with_ties(reds, blues, given, p):
    trip = tv.diameter(tv.Between(reds, blues), given, space=tv.Plane(p), method="dominance")
    assert trip.time == pytest.approx(brute.times(reds[:, None], blues, given, p).max(), **exactly)


@given(clouds(1, 40), walkways(), spots)
def test_on_a_line_with_the_link_anywhere(points, device, ends):
    places, given = points[:, 0], [device.at(*ends)]
    assert tv.diameter(places, given).time == pytest.approx(brute.diameter(places, given), **exactly)


@given(st.sampled_from([1, 50, 5000, 250_000]), st.lists(links(devices), max_size=2), norms, seeds)
def test_listed_trips(size, given, p, seed):
    starts, ends = cloud("uniform", size, seed), cloud("uniform", size, seed + 1)
    given = given[: 1 + (size < listed._COMPILED)]
    truth = brute.times(starts, ends, given, p)
    trip = tv.diameter(tv.Trips(starts, ends), given, space=tv.Plane(p))
    assert trip.time == pytest.approx(truth.max(), **exactly)
    assert truth[trip.origin] == pytest.approx(trip.time, **exactly)


@given(clouds(2, 150), st.lists(links(st.just(tv.Elevator())), min_size=1, max_size=3), st.integers(2, 6))
def test_floors(points, given, floors):
    levels = np.arange(len(points)) % floors
    truth = brute.times(points[:, None], points, given)[levels[:, None] != levels].max()
    assert tv.diameter(tv.Floors(points, levels), given).time == pytest.approx(truth, **exactly)


@given(clouds(1, 300), clouds(1, 300), st.lists(links(devices), max_size=2), st.booleans())
def test_each_places_worst_trip(mine, others, given, leaving):
    truth = brute.times(mine[:, None], others, given) if leaving else brute.times(others, mine[:, None], given)
    found = worst_of_each(routes_of(given), to_points(mine), to_points(others), leaving)
    assert found == pytest.approx(truth.max(axis=1), **exactly)


def test_travel_time_broadcasts():
    points, given = cloud("uniform", 6), [tv.Walkway(4).at((0, 0), (5, 3))]
    assert tv.travel_time(points[:, None], points, given) == pytest.approx(brute.times(points[:, None], points, given))
    assert tv.travel_time((0, 0), (5, 3), given[0]).shape == ()
    assert tv.travel_time([0, 10], 10, tv.Walkway(2).at(0, 10)).tolist() == [5, 0]
    assert tv.travel_time(np.empty((0, 2)), (1, 1), given).shape == (0,)
    with pytest.raises(tv.InputError, match="broadcast"):
        tv.travel_time(points[:3], points, given)
