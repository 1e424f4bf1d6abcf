"""Folders of Parquet parts."""

import pandas as pd
import pytest

import travelator as tv


@pytest.fixture
def folder(tmp_path):
    for name, length in [
        ("day=1/part-0", 3),
        ("day=2/a.parquet", 5),
        ("_temporary/0/b.parquet", 99),
    ]:
        (tmp_path / name).parent.mkdir(parents=True)
        trips = pd.DataFrame(
            {"x1": [0], "y1": [0], "x2": [length], "y2": [0], "kind": [f"k{length}"]}
        )
        trips.to_parquet(tmp_path / name)
    (tmp_path / "README.md").write_text("Made up.")
    return tmp_path


@pytest.mark.parametrize(
    ("where", "time", "trips"), [(None, 5, 2), ("day=1", 3, 1), ("kind=k3", 3, 1)]
)
def test_a_folder_of_trips_is_read_as_pyarrow_reads_it(folder, where, time, trips):
    plan = tv.evaluate(tv.read_trips(folder, where=where))
    assert (plan.time, plan.places) == (time, trips)


def test_a_filter_that_empties_every_part_is_an_error(folder):
    with pytest.raises(tv.InputError, match="--where"):
        tv.evaluate(tv.read_trips(folder, where="day=3"))


def test_a_folder_may_hold_places(folder):
    places = tv.read_places(folder, x="x2", y="y2", id="day")
    assert (places.xy[:, 0].tolist(), list(places.ids)) == ([3, 5], ["1", "2"])
