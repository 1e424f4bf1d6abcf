"""The command: flags in, and text, files and exit codes out."""

import json
import shlex

import pandas as pd
import pytest

import travelator as tv


@pytest.fixture
def files(write, tmp_path, monkeypatch):
    write("pair.csv", "id,x,y,floor\nA,0,0,0\nB,6,8,1\n")
    write("line.csv", "x\n0\n10\n")
    write("trips.csv", "from,to,n\nA,B,3\nA,A,1\n")
    write("links.csv", 'WKT,speed\n"LINESTRING (0 0, 3 4)",5\n')
    write(
        "site.geojson",
        {"type": "Polygon", "coordinates": [[[0, 0], [3, 0], [3, 4], [0, 4], [0, 0]]]},
    )
    write("streets.csv", 'WKT\n"LINESTRING (0 0, 6 0, 6 8)"\n')
    write(
        "hall.csv",
        'WKT,use\n"POLYGON ((0 0, 6 0, 6 8, 0 8, 0 0))",hall\n'
        '"POLYGON ((20 0, 21 0, 21 1, 20 0))",shed\n',
    )
    monkeypatch.chdir(tmp_path)


def test_the_summary_says_what_was_read_what_is_gained_and_that_it_is_proven(run, terminal):
    result = run("locate", terminal, "--unit", "m", "--speed", "2")
    assert (result.code, result.err) == (0, "")
    assert "36 places from terminal.csv (columns x and y" in result.out
    assert "15 min 36 s before, 10 min 4 s after" in result.out
    assert "890 m long" in result.out
    assert "Proven best" in result.out


def test_a_saved_plan_is_the_librarys_and_is_judged_in_its_own_unit(run, terminal, tmp_path):
    path = tmp_path / "plan.json"
    run("locate", terminal, "--unit", "m", "--speed", "2", "-o", path)
    saved = json.loads(path.read_text())
    assert saved == tv.locate(tv.read_places(terminal, unit="m"), tv.Walkway(2)).to_dict()
    again = run("evaluate", terminal, "--links", path, "--json").json
    assert (again["status"], again["lower_bound"]) == ("evaluated", None)
    assert again["time"] == pytest.approx(saved["time"])
    assert "Drop --speed" in run("evaluate", terminal, "--links", path, "--speed", "3").err


@pytest.mark.parametrize(
    ("command", "time"),
    [
        ("locate pair.csv --speed inf --delay 1", 1),
        ("locate pair.csv --speed 2 --max-length 4 --walk-speed 2", 4),
        ("locate pair.csv --speed 2 --metric manhattan --angle 90", 10),
        ("locate pair.csv --speed 2 --target 8", 8),
        ("locate pair.csv --speed 2 --within site.geojson", 7.5),
        ("locate pair.csv --speed 2 --existing links.csv", 3.5),
        ("locate pair.csv --speed 2 --max-length 2 --count 2", 8),
        ("locate pair.csv --speed 2 --method chan --seed 3", 5),
        ("locate pair.csv --floor floor --delay 2", 12),
        ("locate pair.csv --to pair.csv --speed 2 --one-way", 10),
        ("locate pair.csv --trips trips.csv --weight n --objective mean --speed 2", 3.75),
        ("locate pair.csv --trips trips.csv --where n=3 --device escalator --speed 5", 2),
        ("locate --network streets.csv --speed 1", 10),
        (
            "locate pair.csv --floor-plan hall.csv --floor-plan-where use=hall "
            "--candidates pair.csv --speed 2",
            5,
        ),
        ("evaluate pair.csv --speed 2 --link -3,-4,6,8", 10),
        ("evaluate pair.csv --links links.csv --link 3,4,6,8 --speed 5", 2),
        ("evaluate pair.csv --floor floor --link 0,8 --link 9,9", 14),
        ("evaluate line.csv --speed 2 --link 0,4", 8),
    ],
)
@pytest.mark.usefixtures("files")
def test_each_flag_reaches_the_library(run, command, time):
    result = run(*shlex.split(command), "--json")
    assert (result.code, result.json["time"]) == (0, pytest.approx(time, rel=1e-5))


@pytest.mark.parametrize(
    ("command", "code", "message"),
    [
        ("locate pair.csv --speed 2 --target 1", 1, "best reachable time is 5"),
        ("locate --speed 2", 2, "Give a file of places"),
        ("locate pair.csv", 2, "needs a speed"),
        ("locate pair.csv --speed 0.5", 2, "over the ground"),
        ("locate nothing.csv --speed 2", 2, "no file nothing.csv"),
        ("locate pair.csv --speed 2 --count many", 2, "--count"),
        ("locate pair.csv --speed 2 --to pair.csv --trips trips.csv", 2, "do not go together"),
        ("locate pair.csv --speed 2 --cross-walls", 2, "needs --floor-plan"),
        ("locate pair.csv --to pair.csv --device elevator --speed 2", 2, "Drop --speed"),
        ("locate pair.csv --speed 2 -o pair.csv", 2, "never overwritten"),
        ("locate pair.csv --speed 2 -o plan.doc", 2, ".png"),
        ("locate pair.csv --speed 2 -o nowhere/plan.png", 2, "does not exist"),
        ("evaluate pair.csv --speed 2", 2, "--link"),
        ("evaluate pair.csv --speed 2 --link 1,2,3", 2, "X1,Y1,X2,Y2"),
        ("locate pair.csv --speed 2 --existing streets.csv", 2, "column named speed"),
        ("sweep pair.csv --speed 2 --over size=1:2:3", 2, "max-length=100:800:8"),
        ("sweep pair.csv --speed 2 --over count=1:2:3", 2, "whole numbers"),
    ],
)
@pytest.mark.usefixtures("files")
def test_a_failure_has_its_exit_code_and_names_its_cause(run, command, code, message):
    result = run(*shlex.split(command))
    assert (result.code, message in result.err) == (code, True), result.err


@pytest.mark.usefixtures("files")
def test_a_sweep_prints_its_table_and_saves_it(run, tmp_path):
    result = run("sweep", "pair.csv", "--speed", "2", "--over", "max-length=2:10:3", "-o", "a.csv")
    rows = [line.split()[:2] for line in result.out.splitlines()[3:]]
    assert rows == [["2", "9"], ["6", "7"], ["10", "5"]]
    assert pd.read_csv(tmp_path / "a.csv")["time"].tolist() == pytest.approx([9, 7, 5])


@pytest.mark.usefixtures("files")
def test_a_sweep_marks_the_plans_that_miss_the_target(run, tmp_path):
    result = run(*"sweep pair.csv --speed 2 --over max-length=2,9 --target 6 -o a.csv".split())
    rows = result.out.splitlines()[3:]
    assert [row.endswith("misses the target") for row in rows] == [True, False]
    assert pd.read_csv(tmp_path / "a.csv")["meets_target"].tolist() == [False, True]


@pytest.mark.usefixtures("files")
def test_a_sweep_over_speed_needs_no_other_speed(run):
    plans = run("sweep", "pair.csv", "--unit", "m", "--over", "speed=9.648km/h,inf", "--json").json
    assert [plan["sweep"]["value"] for plan in plans] == [pytest.approx(2), "inf"]


@pytest.mark.usefixtures("files")
@pytest.mark.parametrize(
    ("failure", "message"), [(MemoryError, "not fit"), (KeyError, "unexpectedly")]
)
def test_an_unexpected_failure_is_one_line(run, monkeypatch, failure, message):
    def fail(*arguments, **options):
        raise failure

    monkeypatch.delenv("TRAVELATOR_DEBUG")
    monkeypatch.setattr(tv, "locate", fail)
    result = run("locate", "pair.csv", "--speed", "2")
    assert (result.code, result.err.count("\n")) == (1, 1)
    assert message in result.err
