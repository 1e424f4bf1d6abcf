"""Users' arrays."""

import numpy as np
import pytest
from made_up import WALKWAY, cloud

import travelator as tv
from travelator.model.arrays import bounding_box


@pytest.mark.parametrize("size", [30, 110_000])
def test_every_kind_of_array_gives_the_same_plan_and_is_left_alone(size):
    whole = np.random.default_rng(0).integers(0, 1000, (size, 2))
    plain, frozen = whole.astype(float), whole.astype(float)
    frozen.flags.writeable = False
    strided = np.repeat(plain, 2, axis=1)[:, ::2]
    truth = tv.locate(plain, WALKWAY)
    for array in (
        whole,
        whole.astype(np.uint16),
        whole.astype(np.float32),
        frozen,
        strided,
        np.asfortranarray(plain),
    ):
        assert tv.locate(array, WALKWAY) == truth
    assert np.array_equal(plain, whole)
    assert plain.flags.writeable


def test_places_do_not_change_with_the_callers_array():
    xy = np.zeros((2, 2))
    places = tv.Places(xy)
    xy[1] = 5
    assert not places.xy.any()


@pytest.mark.parametrize("size", [1, 511, 512, 1500])
def test_the_bounding_box_is_the_least_and_the_most_of_each_column(size):
    xy = cloud("uniform", size)
    assert bounding_box(xy).tolist() == [xy.min(axis=0).tolist(), xy.max(axis=0).tolist()]
