"""Stray nodes and tiny islands."""

import networkx as nx
import pytest
from made_up_maps import AB, DIRECT, line, said, site

import travelator as tv


def test_a_place_by_an_island_is_joined_to_the_main_network():
    space = tv.Network([DIRECT, line((98, 10), (102, 10))])
    plan = site([*AB, (100, 12)], space)
    assert plan.time == 200
    assert "Left out 1 tiny island of streets, 4 m long" in said(plan)
    assert (
        tv.travel_time((0, 0), tv.Places([(100, 12)], unit="m"), space=space, walk_speed=1) == 112
    )


def test_an_island_far_from_the_rest_stays_for_its_place_and_can_get_a_bridge():
    space = tv.Network([DIRECT, line((200, 300), (204, 300))])
    places = tv.Places([(0, 0), (200, 301)], unit="m")
    plan = tv.locate(places, tv.Walkway(1, max_length=301), space=space, walk_speed=1)
    assert (plan.time_before, plan.time) == (None, pytest.approx(501))


def test_the_nodes_of_an_island_are_no_places_and_no_candidates():
    space = tv.Network([DIRECT, line((98, 300), (102, 300))], unit="m")
    plan = tv.locate(space, tv.Walkway(2), walk_speed=1)
    assert (plan.places, plan.time, plan.to_dict()["space"]["candidates"]) == (2, 100, 2)


def test_a_large_part_is_no_island():
    space = tv.Network([DIRECT, line((0, 10), (100, 10))], unit="m")
    with pytest.raises(tv.InputError, match="2 unconnected parts"):
        site(None, space)


def test_a_node_with_no_street_is_left_out():
    graph = nx.Graph([tuple(AB)])
    graph.add_node("stray")
    plan = site(None, tv.Network(graph))
    assert (plan.places, plan.time) == (2, 200)
    assert "1 node with no street: stray" in said(plan)
