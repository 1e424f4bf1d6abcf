"""Made-up input for the benchmarks, and the way to real data."""

import os
from pathlib import Path

import networkx as nx
import numpy as np


def points(shape, size, seed=0):
    random = np.random.default_rng(seed)
    if shape == "uniform":
        return random.random((size, 2))
    if shape == "Gaussian":
        return random.standard_normal((size, 2))
    if shape == "clustered":
        return random.random((12, 2))[random.integers(0, 12, size)] + 0.02 * random.standard_normal(
            (size, 2)
        )
    turns, radii = (
        random.uniform(0, 2 * np.pi, size),
        np.sqrt(random.random(size)) if shape == "disk" else 1,
    )
    return np.column_stack([radii * np.cos(turns), radii * np.sin(turns)])


def river_town(side):
    """A grid of 100 m blocks, a little crooked, cut by a river that has a bridge near each end."""
    graph = nx.grid_2d_graph(side, side)
    shifts = np.random.default_rng(0).uniform(-20, 20, (side, side, 2))
    for (x, y), node in graph.nodes(data=True):
        node["x"], node["y"] = 100 * np.array([x, y]) + shifts[x, y]
    bank = side // 2
    graph.remove_edges_from(
        ((bank, y), (bank + 1, y)) for y in range(side) if y not in (2, side // 8)
    )
    return graph


class Missing(Exception):
    """Real data is not part of the project."""


def real(name):
    if not (folder := os.environ.get("TRAVELATOR_REFERENCE")):
        raise Missing
    return Path(folder) / "data" / name
