"""Data frames."""

import pandas as pd
import pytest

import travelator as tv


def test_two_columns_of_one_name_are_rivals():
    with pytest.raises(tv.InputError, match=r"x, y, x \(2\)"):
        tv.read_places(pd.DataFrame([[0, 0, 5], [1, 1, 7]], columns=["x", "y", "x"]))


def test_each_named_level_of_the_index_is_a_column():
    table = pd.DataFrame({"pier": ["A", "B"], "gate": ["1", "2"], "x": [0, 1], "y": [0, 1]})
    places = tv.read_places(table.set_index(["pier", "gate"]), where="pier=B")
    assert list(places.ids) == ["2"]
    assert tv.read_places(table.set_index(["x", "y"])).xy.tolist() == [[0, 0], [1, 1]]
