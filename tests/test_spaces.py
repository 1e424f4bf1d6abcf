"""Networks against an exhaustive search, and floor plans against paths worked out by geometry."""

import itertools
import math

import brute
import networkx as nx
import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from made_up import cloud, delays, seeds

import travelator as tv
from travelator.model.polygons import rings
from travelator.model.types import to_points
from travelator.spaces.indoors import Indoors
from travelator.spaces.walls import in_sight

U_SHAPE = shapely.Polygon([(0, 0), (10, 0), (10, 10), (8, 10), (8, 2), (2, 2), (2, 10), (0, 10)])
TIPS = [(1, 9), (9, 9)]


def town(size, seed):
    """A random connected network whose streets are longer than they look, and all its walking times."""
    random, xy = np.random.default_rng(seed), cloud("uniform", size, seed)
    graph = nx.random_labeled_tree(size, seed=seed)
    graph.add_edges_from(random.integers(0, size, (size // 3, 2)).tolist())
    for node in graph:
        graph.nodes[node].update(x=xy[node, 0], y=xy[node, 1])
    for u, v, edge in graph.edges(data=True):
        edge["length"] = brute.distance(xy[u], xy[v]) * random.uniform(1, 1.5)
    walks = nx.floyd_warshall_numpy(graph, range(size), "length")
    np.fill_diagonal(walks, 0)

    def node(points):
        return brute.distance(np.asarray(points)[..., None, :], xy).argmin(axis=-1)

    return graph, xy, lambda s, t: walks[node(s), node(t)]


network_devices = st.one_of(
    st.builds(
        tv.Walkway,
        st.sampled_from([0.5, 1, 3, math.inf]),
        delay=delays,
        max_length=st.sampled_from([None, 1.5]),
        one_way=st.booleans(),
        mandatory=st.booleans(),
    ),
    st.builds(tv.Elevator, delay=delays),
)


@pytest.mark.parametrize("objective", ["worst", "mean"])
@given(
    st.integers(4, 13),
    seeds,
    network_devices,
    st.sampled_from(["all", "between", "trips"]),
    st.booleans(),
    st.booleans(),
)
def test_small_networks(objective, size, seed, device, kind, with_existing, with_site):
    graph, xy, walk = town(size, seed)
    reds, blues = xy[: size // 2], xy[size // 2 : size // 2 * 2]
    demand, trips = {
        "all": (None, brute.all_pairs(xy, ordered=True)),
        "between": (tv.Between(reds, blues), brute.product(reds, blues)),
        "trips": (tv.Trips(reds, blues), (reds, blues)),
    }["between" if kind == "all" and device.name == "elevator" else kind]
    existing = [tv.Walkway(2, one_way=seed % 2 == 0).at(xy[0], xy[-1])] * with_existing
    site = shapely.box(0, 0, xy[:, 0].mean(), 3) if with_site else None
    score = np.max if objective == "worst" else np.mean
    ends = [point for point in xy if site is None or site.covers(shapely.Point(point))]
    pairs = zip(ends, ends, strict=True) if device.name == "elevator" else itertools.product(ends, ends)
    links = [link for a, b in pairs if (link := device.at(a, b)).length <= (device.max_length or math.inf)]
    values = np.array([score(brute.times(*trips, [*existing, link], walk=walk)) for link in links])
    options = {"space": tv.Network(graph), "objective": objective, "existing": existing, "within": site}

    plan = tv.locate(demand, device, **options)
    assert plan.status == "optimal"
    assert plan.time == pytest.approx(values.min(), rel=1e-6)
    assert plan.time == pytest.approx(score(brute.times(*trips, [*existing, *plan.links], walk=walk)), rel=1e-9)
    assert plan.time == pytest.approx(tv.evaluate(demand, plan, space=tv.Network(graph)).time, rel=1e-9)
    if plan.links and objective == "worst":
        assert plan.links[0].length == pytest.approx(
            min(k.length for k, v in zip(links, values, strict=True) if v <= values.min() * (1 + 1e-11))
        )
    if plan.links:
        target = (values.min() + (plan.time_before or values.max())) / 2 + 1e-7
        shortest = min(link.length for link, value in zip(links, values, strict=True) if value <= target)
        assert tv.locate(demand, device, target=target, **options).links[0].length == pytest.approx(shortest)


@given(seeds)
def test_the_worst_trip_on_a_larger_network(seed):
    graph, xy, walk = town(90, seed)
    links = [tv.Walkway(4, one_way=seed % 3 == 0).at(xy[1], xy[2])]
    truth = brute.times(xy[:, None], xy, links, walk=walk)
    assert tv.diameter(None, links, space=tv.Network(graph)).time == pytest.approx(truth.max(), rel=1e-12)
    assert tv.travel_time(xy[:, None], xy, links, space=tv.Network(graph)) == pytest.approx(truth, abs=1e-9)


def test_places_snap_to_the_nearest_point_of_an_edge_and_walk_that_leg():
    streets = tv.Network([shapely.LineString([(0, 0), (10, 0), (10, 10)]), shapely.LineString([(10, 0), (20, 0)])])
    assert tv.travel_time((2, 1), [(5, -0.5), (11, 8), (19, 0), (2, 1)], space=streets) == pytest.approx(
        [4.5, 18, 18, 0]
    )
    plan = tv.locate(
        tv.Places([(0, 0), (10, 10), (15, 400)], unit="m", ids=["a", "b", "c"]), tv.Walkway(1), space=streets
    )
    assert "c (390 m)" in plan.warnings[0]


def test_a_curved_street_and_its_reverse_are_one_street(tmp_path):
    graph, bend = nx.MultiDiGraph(), shapely.LineString([(0, 0), (0, 3), (4, 3), (4, 0)])
    graph.add_nodes_from([("w", {"x": "0", "y": "0"}), ("e", {"x": "4", "y": "0"})])
    graph.add_edge("w", "e", length="20", geometry=bend.wkt)
    graph.add_edge("e", "w", length="20", geometry=bend.reverse().wkt)
    nx.write_graphml(graph, tmp_path / "bend.graphml")
    space = tv.Network(tmp_path / "bend.graphml")
    assert tv.travel_time((1, 3), (3, 3), space=space) == pytest.approx(4)
    assert tv.diameter(None, space=space).legs[0].path == ((0, 0), (0, 3), (4, 3), (4, 0))
    bridge = tv.locate(None, tv.Walkway(1), space=space)
    assert (bridge.time_before, bridge.time, bridge.places) == (20, 4, 2)


@pytest.mark.parametrize(("origin", "scale", "crs"), [((0, 0), 1, None), ((8, 47), 1e-4, "EPSG:4326")])
def test_places_with_no_system_take_that_of_a_geojson_space_only_if_it_is_likely(write, origin, scale, crs):
    building = shapely.transform(U_SHAPE, lambda xy: xy * scale + origin)
    plan, streets = (
        write(f"{k}.geojson", shapely.to_geojson(shape)) for k, shape in enumerate((building, building.boundary))
    )
    for space in (tv.FloorPlan(plan), tv.Network(streets)):
        assert tv.evaluate(np.multiply(TIPS, scale) + origin, [], space=space).crs == crs


def test_ctrl_c_while_the_grid_is_refined_keeps_the_coarse_plan(monkeypatch):
    straight, calls = Indoors.straight, iter([None])

    def once(*arguments):
        if next(calls, True):
            raise KeyboardInterrupt
        return straight(*arguments)

    monkeypatch.setattr(Indoors, "straight", once)
    plan = tv.locate(TIPS, tv.Walkway(2), space=tv.FloorPlan(U_SHAPE))
    assert (plan.status, len(plan.links)) == ("interrupted", 1)


def test_given_candidates():
    streets = tv.Network(shapely.LineString([(0, 0), (0, 10), (4, 10), (4, 0)]), candidates=[(0, 2), (4, 2), (4, 9)])
    plan = tv.locate([(0, 0), (4, 0)], tv.Walkway(1), space=streets)
    assert (plan.time, {plan.links[0].a, plan.links[0].b}) == (8, {(0, 2), (4, 2)})


def test_unconnected_parts():
    lines = [shapely.LineString([(0, 0), (1, 0), (2, 0)]), shapely.LineString([(5, 0), (6, 0)])]
    plan = tv.locate(None, tv.Walkway(3), space=tv.Network(lines))
    assert (plan.time_before, plan.time) == (None, pytest.approx(10 / 3))
    with pytest.raises(tv.InputError, match="longer link"):
        tv.locate(None, tv.Walkway(3, max_length=2), space=tv.Network(lines))
    with pytest.raises(tv.InputError, match="both directions"):
        tv.locate(None, tv.Walkway(3, one_way=True), space=tv.Network(lines))
    lines.append(shapely.LineString([(0, 4), (1, 4)]))
    with pytest.raises(tv.InputError, match=r"3 unconnected parts.*3 places.*2 places.*--skip-invalid"):
        tv.locate(None, tv.Walkway(3), space=tv.Network(lines))
    plan = tv.locate(None, tv.Walkway(2), space=tv.Network(lines, skip_invalid=True))
    assert (plan.places, plan.time_before) == (3, 2)
    assert "Dropped 4 places" in plan.warnings[0]
    assert tv.locate(None, tv.Walkway(2), space=tv.Network(lines), existing=tv.Walkway(1).at((0, 0), (0, 4))).links


def test_walks_inside_a_building():
    trip = tv.diameter(TIPS, space=tv.FloorPlan(U_SHAPE))
    assert trip.time == pytest.approx(6 + 2 * math.hypot(1, 7))
    assert trip.legs[0].path in (((1, 9), (2, 2), (8, 2), (9, 9)), ((9, 9), (8, 2), (2, 2), (1, 9)))
    courtyard = tv.FloorPlan(shapely.box(0, 0, 10, 10).difference(shapely.box(4, 2, 6, 9)))
    assert tv.travel_time((1, 5), (9, 5), space=courtyard) == pytest.approx(2 + 2 * math.hypot(3, 3))
    assert tv.travel_time((-0.5, 5), (3, 5), space=courtyard) == pytest.approx(3.5)
    assert tv.travel_time((0, 0), (10, 0), space=courtyard) == pytest.approx(10)
    touching = tv.FloorPlan([shapely.box(0, 0, 2, 2), shapely.box(2, 2, 4, 4)])
    assert tv.travel_time((0, 2), (2, 4), space=touching) == pytest.approx(4)


def maze(seed):
    cells = np.argwhere(np.random.default_rng(seed).random((6, 6)) < 0.75)
    return max(
        shapely.get_parts(shapely.union_all([shapely.box(x, y, x + 1, y + 1) for x, y in cells])), key=shapely.area
    )


@given(seeds)
def test_walks_agree_with_a_full_visibility_graph(seed):
    building = maze(seed)
    spots = np.array(
        [xy for xy in np.random.default_rng(seed).integers(0, 13, (14, 2)) / 2 if building.covers(shapely.Point(xy))]
        + [building.exterior.coords[0]]
    )
    points = np.concatenate([spots, shapely.get_coordinates(building)])
    graph = nx.empty_graph(len(points))
    for i, j in itertools.combinations(range(len(points)), 2):
        if not (length := brute.distance(points[i], points[j])) or building.covers(shapely.LineString(points[[i, j]])):
            graph.add_edge(i, j, weight=length + 1e-300)
    truth = nx.floyd_warshall_numpy(graph)[: len(spots), : len(spots)]
    assert tv.travel_time(spots[:, None], spots, space=tv.FloorPlan(building)) == pytest.approx(truth, abs=1e-6)


@given(seeds)
def test_lines_of_sight_agree_with_shapely(seed):
    building = maze(seed)
    xy = np.array(
        [point for point in cloud("uniform", 40, seed) * (1.2, 2) if building.contains(shapely.Point(point))]
    ).reshape(-1, 2)
    walls = [np.concatenate([ring[part] for ring in rings(building)]) for part in (slice(-1), slice(1, None))]
    clear = in_sight(to_points(xy), to_points(xy), walls, np.ones((len(xy), len(xy)), dtype=bool))
    assert all(
        clear[i, j] == building.covers(shapely.LineString(xy[[i, j]]))
        for i, j in itertools.permutations(range(len(xy)), 2)
    )


def test_a_link_stays_inside_unless_it_may_cross_walls():
    plan = tv.locate(TIPS, tv.Walkway(2), space=tv.FloorPlan(U_SHAPE))
    assert (plan.status, plan.time) == ("approximate", pytest.approx(6 + 1.5 * math.hypot(1, 7), rel=1e-4))
    assert U_SHAPE.buffer(1e-6).covers(shapely.LineString([plan.links[0].a, plan.links[0].b]))
    assert "grid" in plan.warnings[-1]
    assert plan.to_dict()["space"]["finest_grid"] < plan.to_dict()["space"]["grid"]
    assert tv.locate(TIPS, tv.Walkway(1), space=tv.FloorPlan(U_SHAPE, cross_walls=True)).time == pytest.approx(8)
    assert (
        "leaves the floor plan" in tv.evaluate(TIPS, tv.Walkway(2).at(*TIPS), space=tv.FloorPlan(U_SHAPE)).warnings[0]
    )


@pytest.mark.parametrize("options", [{}, {"objective": "mean"}, {"target": 3.3}, {"within": shapely.box(1, 1, 4, 2)}])
def test_an_open_hall_comes_close_to_the_plane(options):
    points, device = cloud("uniform", 8, 3), tv.Walkway(3, delay=0.1, max_length=3)
    exact, plan = (
        tv.locate(points, device, space=space, **options) for space in (None, tv.FloorPlan(shapely.box(0, 0, 5, 3)))
    )
    assert plan.time == pytest.approx(exact.time, rel=2e-3)
    assert plan.links[0].length == pytest.approx(exact.links[0].length, rel=0.1)


def test_a_link_shorter_than_the_grid_is_found():
    plan = tv.locate(TIPS, tv.Walkway(2, max_length=0.01), space=tv.FloorPlan(U_SHAPE))
    assert plan.time_before - plan.time == pytest.approx(0.005, rel=1e-3)


def test_two_buildings_need_a_link_that_crosses_walls():
    halls, gates = [shapely.box(0, 0, 2, 2), shapely.box(6, 0, 8, 2)], [(1, 1), (7, 1)]
    with pytest.raises(tv.InputError, match="--cross-walls"):
        tv.locate(gates, tv.Walkway(3), space=tv.FloorPlan(halls))
    plan = tv.locate(gates, tv.Walkway(3), space=tv.FloorPlan(halls, cross_walls=True, candidates=[(2, 1), (6, 1)]))
    assert (plan.time_before, plan.time) == (None, pytest.approx(2 + 4 / 3))
