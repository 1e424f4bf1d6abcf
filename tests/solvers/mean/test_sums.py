"""The compiled sums, against NumPy's."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from made_up import cloud, seeds

import travelator as tv
from travelator.solvers.mean.sums import weighted_sums


@given(seeds, st.integers(1, 2), st.sampled_from([0.01, 0.3, 3]), st.booleans())
def test_the_compiled_sum_is_the_plain_one(seed, ways, spread, mandatory):
    random = np.random.default_rng(seed)
    a, b = random.random((2, 2, 1, 30)) + spread * random.random((2, 2, 4, 30))
    rides, weights = spread * random.random((2, 4, 4)), random.random(400)
    i, j = random.integers(0, 30, (2, ways, 400), dtype=np.int32)
    today = np.full(400, math.inf) if mandatory else 2 * random.random(400)
    times = (a[:, :, None, i] + b[:, None, :, j]).min(axis=3) + rides[..., None]
    assert weighted_sums(a, b, rides, (i, j, today, weights)) == pytest.approx(
        np.minimum(times, today) @ weights, rel=1e-12
    )


@given(seeds, st.integers(1, 2), st.sampled_from([1e-100, 1e-9, 1, 1e9, 1e100]), st.booleans())
def test_a_rough_sum_is_close_and_never_too_high(seed, ways, size, mandatory):
    random = np.random.default_rng(seed)
    a, b = size * random.random((2, 2, 16, 30))
    rides, weights = size * random.random((2, 16, 16)), random.random(400)
    i, j = random.integers(0, 30, (2, ways, 400), dtype=np.int32)
    today = np.full(400, math.inf) if mandatory else 2 * size * random.random(400)
    today[::7] *= 1e7
    times = (a[:, :, None, i] + b[:, None, :, j]).min(axis=3) + rides[..., None]
    shares = weighted_sums(a, b, rides, (i, j, today, weights), spread=size) / (
        np.minimum(times, today) @ weights
    )
    assert 1 - 1e-4 < shares.min() <= shares.max() <= 1 + 1e-12


@pytest.mark.parametrize(
    "device", [tv.Walkway(3), tv.Walkway(2, max_length=1), tv.Walkway(4, mandatory=True)]
)
def test_compiled_and_plain_searches_agree(device, monkeypatch):
    points = cloud("uniform", 12)
    plain = tv.locate(points, device, objective="mean")
    monkeypatch.setattr("travelator.solvers.mean.times.MOST_FOR_NUMPY", 0)
    assert tv.locate(points, device, objective="mean").time == pytest.approx(plain.time, rel=1e-6)
