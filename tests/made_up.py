"""Made-up input, hard cases included, for property-based tests."""

import math

import numpy as np
from hypothesis import strategies as st

import travelator as tv

SHAPES = ("uniform", "lattice", "circle", "line", "clusters", "repeats")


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
            random.uniform(0, 5, (3, 2))[random.integers(0, 3, size)] + random.normal(0, 0.05, (size, 2))
        ),
        "repeats": lambda: random.uniform(0, 5, (1 + size // 2, 2))[random.integers(0, 1 + size // 2, size)],
    }[shape]()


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
    return st.builds(lambda d, a, b: d.at(a) if d.name == "elevator" else d.at(a, b), devices, spots, spots)


limited = {"angle": st.sampled_from([None, None, 0, 30, 90, -135]), "max_length": st.sampled_from([None, None, 1.0])}
devices = st.one_of(
    walkways(**limited),
    walkways(one_way=st.booleans(), mandatory=st.booleans(), **limited),
    st.builds(tv.Escalator, speeds, delay=delays, **limited),
    st.builds(tv.Elevator, delay=delays),
)
