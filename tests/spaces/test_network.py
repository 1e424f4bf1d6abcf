"""Streets."""

import geopandas as gpd
import networkx as nx
import numpy as np
import pytest
import shapely
from made_up import TIPS, U_SHAPE

import travelator as tv


def test_places_snap_to_the_nearest_point_of_an_edge_and_walk_that_leg():
    streets = tv.Network(
        [shapely.LineString([(0, 0), (10, 0), (10, 10)]), shapely.LineString([(10, 0), (20, 0)])]
    )
    assert tv.travel_time(
        (2, 1), [(5, -0.5), (11, 8), (19, 0), (2, 1)], space=streets
    ) == pytest.approx([4.5, 18, 18, 0])
    plan = tv.locate(
        tv.Places([(0, 0), (10, 10), (15, 400)], unit="m", ids=["a", "b", "c"]),
        tv.Walkway(1),
        space=streets,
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


def test_a_link_ends_at_the_users_own_candidates():
    streets = tv.Network(
        shapely.LineString([(0, 0), (0, 10), (4, 10), (4, 0)]), candidates=[(0, 2), (4, 2), (4, 9)]
    )
    plan = tv.locate([(0, 0), (4, 0)], tv.Walkway(1), space=streets)
    assert (plan.time, {plan.links[0].a, plan.links[0].b}) == (8, {(0, 2), (4, 2)})


@pytest.mark.parametrize(
    ("origin", "scale", "crs"), [((0, 0), 1, None), ((8, 47), 1e-4, "EPSG:4326")]
)
def test_places_with_no_system_take_that_of_a_geojson_space_only_if_it_is_likely(
    write, origin, scale, crs
):
    building = shapely.transform(U_SHAPE, lambda xy: xy * scale + origin)
    plan, streets = (
        write(f"{k}.geojson", shapely.to_geojson(shape))
        for k, shape in enumerate((building, building.boundary))
    )
    for space in (tv.FloorPlan(plan), tv.Network(streets)):
        assert tv.evaluate(np.multiply(TIPS, scale) + origin, [], space=space).crs == crs


@pytest.mark.parametrize(
    ("length", "metres", "is_doubted"), [(110, 33.528, False), (33, 33, False), (900, 30.48, True)]
)
def test_a_stated_length_is_in_the_unit_that_fits_the_drawing(length, metres, is_doubted):
    street = gpd.GeoDataFrame(
        {"length": [length]}, geometry=[shapely.LineString([(0, 0), (100, 0)])]
    )
    plan = tv.evaluate(tv.Network(street, unit="ft"), [], walk_speed=1)
    assert plan.time == pytest.approx(metres)
    assert any("stated lengths" in warning for warning in plan.warnings) == is_doubted
