"""Lines that meet, nearly meet, and cross."""

import math
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from made_up import seeds
from made_up_maps import AB, DETOUR, layer, line, on_globe, osm, said, site

import travelator as tv


def with_gap(width):
    return [line((0, 0), (100, 0)), line((100 + width, 0), (200, 0)), DETOUR]


@pytest.mark.parametrize("width", [1e-13, 0.001, 0.09])
def test_ends_within_the_snap_are_joined_and_counted(width):
    plan = site(AB, tv.Network(with_gap(width)))
    assert plan.time == pytest.approx(200)
    assert "Joined the lines at 1 gap" in said(plan)
    assert plan.warnings == ()


def test_a_wider_gap_is_warned_of_until_the_snap_takes_it_in():
    plan = site(AB, tv.Network(with_gap(0.5)))
    assert plan.time == 1200
    assert "at 1 gap: 0.5 m at (100, 0). If they should meet, raise --snap" in plan.warnings[0]
    assert site(AB, tv.Network(with_gap(0.5), snap="2ft")).time == 200
    assert site(AB, tv.Network(with_gap(0.05), snap=0)).time == 1200


def test_a_gap_with_a_short_way_round_is_not_warned_of():
    lines = [*with_gap(0.5), line((90, 0), (100, 10), (110, 0))]
    assert site(AB, tv.Network(lines)).warnings == ()


def test_plain_coordinates_are_joined_only_across_rounding():
    assert site(AB, tv.Network(with_gap(1e-9)), unit=None).time == pytest.approx(200)
    assert site(AB, tv.Network(with_gap(0.05)), unit=None).time == 1200


def test_ends_that_lie_on_one_line_are_joined_to_it_and_places_stand_between_them():
    lines = [line((0, 0), (100, 0)), line((20, 0.05), (20, 50)), line((70, 0), (70, -30))]
    space = tv.Network(lines, unit="m")
    ends = [(70, -30), (40, 0), (0, 0)]
    assert tv.travel_time((20, 50), ends, space=space, walk_speed=1) == pytest.approx([130, 70, 70])


ACROSS = [(-100, 0), (0, 100)]
LOOP = line((100, 0), (100, -100), (0, -100))  # with it, the way round is 600 m
EAST = line((-100, 0), (0, 0), (100, 0))
NORTH = line((0, -100), (0, 0), (0, 100))


@pytest.mark.parametrize(
    ("streets", "time"),
    [
        (layer([EAST, NORTH, LOOP]), 200),
        (layer([line((-100, 0), (100, 0)), NORTH, LOOP]), 600),
        (layer([EAST, NORTH, LOOP], layer=[0, 1, 0]), 600),
        (layer([EAST, NORTH, LOOP], bridge=["F", "T", "F"]), 600),
        (layer([EAST, NORTH, LOOP], other_tags=[None, '"tunnel"=>"yes"', None]), 600),
        (layer([EAST, NORTH, LOOP], layer=["roads", "paths", "roads"]), 200),
        (layer(shapely.force_3d([EAST, LOOP, line((0, -100, 0), (0, 0, 8), (0, 100, 0))])), 600),
        (layer(shapely.force_3d([EAST, LOOP, line((0, -100, 0), (0, 0, 0.2), (0, 100, 0))])), 200),
    ],
)
def test_lines_that_cross_meet_only_at_a_shared_vertex_on_one_layer(streets, time):
    assert site(ACROSS, tv.Network(streets)).time == pytest.approx(time)


def test_a_bridge_that_is_cut_where_it_crosses_still_passes_over():
    halves = [line((-100, 0), (0, 0)), line((0, 0), (100, 0))]
    halves += [line((0, -100), (0, 0)), line((0, 0), (0, 100))]
    plan = site(ACROSS, tv.Network(layer([*halves, LOOP], layer=[0, 0, 1, 1, 0])))
    assert plan.time == 600
    assert "Kept the lines apart at 1 crossing" in said(plan)


@pytest.mark.parametrize(("last", "time"), [([5, 6, 7], 600), ([5, 2, 7], 200)])
def test_in_openstreetmap_only_one_node_makes_a_junction(write, last, time):
    nodes = {1: (-100, 0), 2: (0, 0), 3: (100, 0), 4: (100, -100), 5: (0, -100), 6: (0, 0)}
    ways = [(ids, {"highway": "path"}) for ids in ([1, 2, 3, 4, 5], last)]
    streets = write("a.json", osm(nodes | {7: (0, 100)}, ways))
    assert site(on_globe(ACROSS), tv.Network(streets)).time == pytest.approx(time, rel=1e-6)


def test_a_graph_is_joined_only_on_request():
    graph = nx.Graph([((0, 0), (100, 0)), ((100.05, 0), (200, 0))])
    nx.add_path(graph, DETOUR.coords)
    assert site(AB, tv.Network(graph)).time == 1200
    assert site(AB, tv.Network(graph, snap=0.1)).time == pytest.approx(200)


def town_of_paths(random):
    """Long paths through a jittered grid, which share their vertices. And the graph of them."""
    corners = np.mgrid[:5, :5].transpose(1, 2, 0) * 50.0 + random.uniform(-15, 15, (5, 5, 2))
    paths = [corners[0], *(corners[: random.integers(2, 6), column] for column in range(5))]
    paths += [corners[row] for row in range(1, 5) if random.random() < 0.5]
    graph = nx.Graph()
    for path in paths:
        for a, b in pairwise(map(tuple, path)):
            graph.add_edge(a, b, weight=math.dist(a, b))
    graph = graph.subgraph(nx.node_connected_component(graph, tuple(corners[0, 0])))
    return [path for path in paths if tuple(path[0]) in graph], graph


@given(seeds, st.sets(st.sampled_from(["split", "reverse", "shuffle", "round"])))
def test_times_stay_when_lines_are_split_reversed_shuffled_or_rounded(seed, changes):
    random = np.random.default_rng(seed)
    paths, graph = town_of_paths(random)
    if "split" in changes:  # at a vertex, or in the middle of a side
        for _ in range(6):
            path = paths.pop(random.integers(len(paths)))
            at = random.integers(len(path) - 1)
            cut = path[at] + random.choice([0.4, 1]) * (path[at + 1] - path[at])
            paths += [np.vstack([path[: at + 1], cut]), np.vstack([cut, path[at + 1 :]])]
    if "reverse" in changes:
        paths = [path[:: random.choice([1, -1])] for path in paths]
    if "shuffle" in changes:
        paths = [paths[k] for k in random.permutation(len(paths))]
    if "round" in changes:
        paths = [path + random.uniform(-1e-3, 1e-3, path.shape) for path in paths]

    nodes = np.array(list(graph))
    space = tv.Network(list(map(shapely.LineString, paths)), unit="m")
    times = tv.travel_time(nodes[:, None], nodes, space=space, walk_speed=1)
    assert times == pytest.approx(nx.floyd_warshall_numpy(graph), abs=0.04)


def test_unconnected_lines_that_cross_are_pointed_out():
    streets = tv.Network([line((-100, 0), (100, 0)), line((0, -100), (0, 100))], unit="m")
    assert "cross at 1 spot with no shared vertex" in said(tv.evaluate(streets))


def test_a_near_miss_between_two_junctions_is_warned_of():
    lines = [*with_gap(0.5), line((100, 0), (100, 9)), line((100.5, 0), (100.5, -9))]
    assert "nearly meet" in site(AB, tv.Network(lines)).warnings[0]
