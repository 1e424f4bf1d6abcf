"""The paper's decision for one link."""

import dataclasses

import brute
import numpy as np
import pytest
from checks import times_of
from hypothesis import given
from hypothesis import strategies as st
from made_up import cloud, clouds, links, walkways

import travelator as tv
from travelator.model.arrays import to_points
from travelator.worst_trip import disks


@given(
    clouds(2, 200),
    st.none() | clouds(1, 200),
    st.lists(links(walkways(one_way=st.booleans())), max_size=1),
    st.sampled_from([1e-9, 1, 1e9]),
)
def test_the_decision_turns_just_at_the_diameter_at_any_scale(starts, ends, unscaled, scale):
    starts = starts * scale
    ends = starts if ends is None else ends * scale
    demand = starts if ends is starts else tv.Between(starts, ends)
    scaled = []
    for link in unscaled:
        device = dataclasses.replace(link.device, delay=link.delay * scale)
        scaled.append(device.at(np.multiply(link.a, scale), np.multiply(link.b, scale)))
    matrix = brute.times(starts[:, None], ends, scaled)
    worst = matrix.max()

    assert tv.diameter(demand, scaled, method="disks").time == pytest.approx(worst, rel=1e-12)
    assert tv.diameter_at_most(demand, scaled, worst, method="disks")
    if worst:
        assert not tv.diameter_at_most(demand, scaled, worst * (1 - 1e-10), method="disks")
        late = disks.late_pair(times_of(scaled), to_points(starts), to_points(ends), 0.9 * worst)
        assert matrix[late.origin, late.destination] > 0.9 * worst


@pytest.mark.parametrize("wobble", [0, 1e-15, 1e-12, 1e-8])
def test_the_decision_holds_on_nearly_tangent_disks(wobble):
    ring = cloud("circle", 1500) * (1 + wobble * np.random.default_rng(1).normal(size=(1500, 1)))
    built = [tv.Walkway(3).at((-1, 0), (1, 0))]
    truth = brute.diameter(ring, built)
    assert tv.diameter_at_most(ring, built, truth, method="disks")
    assert not tv.diameter_at_most(ring, built, truth * (1 - 1e-11), method="disks")


def test_the_decision_holds_on_a_ring_that_is_large_enough_for_two_threads():
    ring = cloud("circle", 60_000)
    assert tv.diameter_at_most(ring, [], 5)
    assert not tv.diameter_at_most(ring, [], 5 - 1e-9)
