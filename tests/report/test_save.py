"""Saving, whatever the format."""

import json

import pytest
from made_up_plans import PLANS

import travelator as tv


@pytest.mark.parametrize(
    ("failure", "raised"),
    [(OSError("disk full"), tv.InputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_failed_write_keeps_the_earlier_file(tmp_path, monkeypatch, failure, raised):
    def fail_half_way(plan, path):
        path.write_text("half")
        raise failure

    path = tmp_path / "a.csv"
    path.write_text("earlier")
    monkeypatch.setattr("travelator.report.tables.write_plan", fail_half_way)
    with pytest.raises(raised):
        PLANS["line"]().save(path)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("earlier", [path])


def test_an_input_is_never_overwritten(write, tmp_path):
    file = write("gates.csv", "x,y\n0,0\n3,4\n")
    (tmp_path / "alias.csv").symlink_to(file)
    for name in (file, tmp_path / "alias.csv"):
        with pytest.raises(tv.InputError, match="never overwritten"):
            tv.locate(tv.read_places(file), tv.Walkway(2)).save(name)
    assert file.read_text() == "x,y\n0,0\n3,4\n"


@pytest.mark.parametrize("name", PLANS)
def test_the_saved_json_is_strict_and_is_the_plans_dict(name, tmp_path):
    plan = PLANS[name]()
    plan.save(tmp_path / "plan.json")
    assert (
        json.loads((tmp_path / "plan.json").read_text(), parse_constant=pytest.fail)
        == plan.to_dict()
    )
