"""Graphs, and tables of nodes and edges."""

import gzip

import networkx as nx
import pytest
from made_up_maps import site

import travelator as tv

NODES = "id,x,y\n01,0,0\n02,30,40\n03,30,0\n09,500,500\n"


@pytest.mark.parametrize(
    ("edges", "time"),
    [
        ("from,to\n01,02\n02,03\n", 90),
        ("u,v,length\n01,02,60\n02,01,55\n02,03,\n", 95),
        ('source,target,wkt\n01,02,"LINESTRING (0 0, 0 40, 30 40)"\n02,03,\n', 110),
    ],
)
def test_tables_of_nodes_and_edges_are_a_network(run, write, edges, time):
    flags = ("--network", write("edges.csv", edges), "--nodes", write("nodes.csv", NODES))
    plan = run("evaluate", *flags, "--json").json
    trip = plan["critical_trips"][0]
    assert (plan["places"], plan["time"]) == (3, pytest.approx(time))
    assert {trip["origin"], trip["destination"]} == {"01", "03"}


def test_a_table_of_edges_needs_all_its_nodes(write):
    edges = write("edges.csv", "from,to\n01,02\n02,04\n")
    with pytest.raises(tv.InputError, match="--nodes"):
        site(None, tv.Network(edges))
    with pytest.raises(tv.InputError, match=r"row 3: edges name unknown nodes.*'04'"):
        site(None, tv.Network(edges, nodes=write("nodes.csv", NODES)))


def graphml(edge_data=""):
    return f"""<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
    <key id="x" for="node" attr.name="x" attr.type="double"/>
    <key id="y" for="node" attr.name="y" attr.type="double"><default>0</default></key>
    <key id="l" for="edge" attr.name="length" attr.type="double"><default>12</default></key>
    <key id="g" for="edge" attr.name="geometry" attr.type="string"/>
    <graph edgedefault="undirected">
    <node id="a"><data key="x">0</data></node><node id="b"><data key="x">10</data></node>
    <edge source="a" target="b">{edge_data}</edge></graph></graphml>"""


def test_graphml_has_its_defaults_also_when_it_is_packed(write):
    for file in (write("a.graphml", graphml()), write("a.gz", gzip.compress(graphml().encode()))):
        assert site(None, tv.Network(file)).time == 12
    with pytest.raises(tv.InputError, match="--network"):
        tv.read_places(file)


def test_broken_wkt_is_an_error(write):
    file = write("a.graphml", graphml('<data key="g">LINESTRING (0 0, 5</data>'))
    with pytest.raises(
        tv.InputError, match=r"from 'a' to 'b' of a\.graphml has the broken geometry"
    ):
        site(None, tv.Network(file))


def test_a_graph_is_walked_as_it_is_given_unless_the_user_chooses():
    graph = nx.Graph()
    graph.add_edge((0, 0), (3, 4), highway="motorway")
    nx.add_path(graph, [(0, 0), (3, 0), (3, 4)], highway="path")
    assert site(None, tv.Network(graph)).time == 5
    assert site(None, tv.Network(graph, where="highway=path")).time == 7


@pytest.mark.parametrize(
    ("first", "second", "crs"),
    [
        ({"lon": 8, "lat": 47}, {"lon": 8.1, "lat": 47}, "EPSG:4326"),
        ({"pos": (0, 0), "x": 7}, {"pos": (3, 4)}, None),
    ],
)
def test_a_nodes_position_has_several_spellings(first, second, crs):
    graph = nx.Graph([("a", "b")])
    nx.set_node_attributes(graph, {"a": first, "b": second})
    assert site(None, tv.Network(graph)).crs == crs


def test_a_node_with_no_position_and_a_length_that_is_none_are_named():
    with pytest.raises(tv.InputError, match="Node 'a' of the graph has no position"):
        site(None, tv.Network(nx.Graph([("a", "b")])))
    with pytest.raises(tv.InputError, match="has the length -1"):
        site(None, tv.Network(nx.Graph([((0, 0), (1, 1), {"length": -1})])))
