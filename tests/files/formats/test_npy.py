"""NumPy's arrays."""

import numpy as np
import pytest

import travelator as tv


def test_named_fields_are_columns(tmp_path):
    np.save(tmp_path / "a.npy", np.array([(2, 1), (4, 3)], dtype=[("y", float), ("x", float)]))
    assert tv.read_places(tmp_path / "a.npy").xy.tolist() == [[1, 2], [3, 4]]


@pytest.mark.parametrize("array", [np.zeros((2, 9)), np.zeros((2, 2, 2)), np.array(["a"])])
def test_an_array_of_another_shape_or_kind_is_refused(tmp_path, array):
    np.save(tmp_path / "a.npy", array)
    with pytest.raises(tv.InputError, match="Save numbers of shape"):
        tv.read_places(tmp_path / "a.npy")
