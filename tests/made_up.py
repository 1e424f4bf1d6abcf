"""Made-up input, hard cases included, for property-based tests."""

import math

import brute
import networkx as nx
import numpy as np
import shapely
from hypothesis import strategies as st

import travelator as tv

SHAPES = ("uniform", "lattice", "circle", "line", "clusters", "repeats")
WALKWAY = tv.Walkway(2)
PAIR = [(0, 0), (300, 400)]
U_SHAPE = shapely.Polygon([(0, 0), (10, 0), (10, 10), (8, 10), (8, 2), (2, 2), (2, 10), (0, 10)])
TIPS = [(1, 9), (9, 9)]
SITES = [
    [(0, 0, 2, 2)],
    [(0, 0, 5, 0.5), (4.5, 0, 5, 4)],
    [(0, 0, 1, 1), (3, 0.5, 4, 3), (1.5, 2.5, 2, 3)],
    [(0, 0, 5, 1), (0, 3, 5, 4), (0, 0, 1, 4), (4, 0, 5, 4)],  # round a hole
]


def cloud(shape, size, seed=0):
    """Points within about 5 of the origin."""
    random = np.random.default_rng(seed)
    turns = 2 * np.pi * np.arange(size) / size
    return {
        "uniform": lambda: random.uniform(0, (5, 3), (size, 2)),
        "lattice": lambda: random.integers(0, 5, (size, 2)).astype(float),
        "circle": lambda: 2.5 * np.column_stack([np.cos(turns), np.sin(turns)]),
        "line": lambda: random.uniform(0, 1, (size, 1)) * (4, 3),
        "clusters": lambda: (
            random.uniform(0, 5, (3, 2))[random.integers(0, 3, size)]
            + random.normal(0, 0.05, (size, 2))
        ),
        "repeats": lambda: random.uniform(0, 5, (1 + size // 2, 2))[
            random.integers(0, 1 + size // 2, size)
        ],
    }[shape]()


CHICAGO = cloud("uniform", 12) / 100 + (-87.65, 41.87)


def site_of(boxes):
    return shapely.union_all([shapely.box(*box) for box in boxes])


def town(size, seed):
    """A random connected network whose streets are longer than they look, and its walks."""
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


def maze(seed):
    cells = np.argwhere(np.random.default_rng(seed).random((6, 6)) < 0.75)
    return max(
        shapely.get_parts(shapely.union_all([shapely.box(x, y, x + 1, y + 1) for x, y in cells])),
        key=shapely.area,
    )


seeds = st.integers(0, 10_000)
speeds = st.sampled_from([1.3, 2, 3, 10, math.inf])
delays = st.sampled_from([0, 0, 0.3])
norms = st.sampled_from([2, 2, 1, math.inf, 1.5, 3])
spots = st.tuples(st.integers(-4, 24), st.integers(-4, 24)).map(lambda xy: (xy[0] / 4, xy[1] / 4))


def clouds(least, most):
    return st.builds(cloud, st.sampled_from(SHAPES), st.integers(least, most), seeds)


def walkways(**options):
    return st.builds(tv.Walkway, speeds, delay=delays, **options)


def links(devices=walkways()):  # noqa: B008
    return st.builds(
        lambda d, a, b: d.at(a) if d.name == "elevator" else d.at(a, b), devices, spots, spots
    )


limited = {
    "angle": st.sampled_from([None, None, 0, 30, 90, -135]),
    "max_length": st.sampled_from([None, None, 1.0]),
}
devices = st.one_of(
    walkways(**limited),
    walkways(one_way=st.booleans(), mandatory=st.booleans(), **limited),
    st.builds(tv.Escalator, speeds, delay=delays, **limited),
    st.builds(tv.Elevator, delay=delays),
)
