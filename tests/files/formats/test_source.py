"""Frames, arrays, streams and the plainer formats."""

import io
import math

import numpy as np
import pandas as pd
import pytest
from made_up_files import CLEAN, XY, assert_clean, frame

import travelator as tv

TABLE = pd.read_csv(io.StringIO(CLEAN))


def test_frames_and_streams_give_the_clean_places():
    for source in (TABLE, TABLE.set_index("name"), frame(), io.StringIO(CLEAN)):
        assert_clean(tv.read_places(source))
    assert_clean(tv.read_places(frame().geometry), names=None)


def test_a_frame_of_two_columns_needs_no_known_names():
    assert tv.diameter(pd.DataFrame([(0, 0), (3, 4)], columns=["u", "v"])).time == 5


def test_parquet_npy_and_json_rows_give_the_clean_places(tmp_path, write):
    TABLE.to_parquet(tmp_path / "gates.parquet")
    np.save(tmp_path / "gates.npy", XY)
    assert_clean(tv.read_places(tmp_path / "gates.parquet"))
    assert_clean(tv.read_places(tmp_path / "gates.npy", crs=4326), names=None)
    assert_clean(tv.read_places(write("a.json", TABLE.to_dict("records"))))
    assert_clean(tv.read_places(write("b.json", XY.tolist()), crs=4326), names=None)


def test_nan_in_an_array_is_an_error_and_not_an_empty_row(tmp_path):
    np.save(tmp_path / "a.npy", [(0, 0), (math.nan, math.nan), (3, 4)])
    with pytest.raises(tv.InputError, match="row 1: column 1 holds 'NaN'"):
        tv.read_places(tmp_path / "a.npy")
