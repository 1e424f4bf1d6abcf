"""The command: flags in, and text, files and exit codes out."""

import io
import json
import os
import shlex
import signal
import subprocess
import sys

import pytest
from made_up import cloud

import travelator as tv


def test_the_summary(run, terminal, tmp_path):
    result = run("locate", terminal, "--unit", "m", "--speed", "2", "-o", tmp_path / "a.png", "-o", tmp_path / "a.json")
    assert result.code == 0
    for text in (
        "36 places from terminal.csv (columns x and y",
        "15 min 36 s before, 10 min 4 s after",
        "890 m long",
        "A9",
        "Mean trip",
        "trips ride",
        "Proven best",
    ):
        assert text in result.out
    assert (tmp_path / "a.png").exists()
    saved, again = (
        json.loads((tmp_path / "a.json").read_text()),
        run("evaluate", terminal, "--links", tmp_path / "a.json", "--json").json,
    )
    assert saved == tv.locate(tv.read_places(terminal, unit="m"), tv.Walkway(2)).to_dict()
    assert (again["status"], again["lower_bound"], again["time"]) == ("evaluated", None, pytest.approx(saved["time"]))


@pytest.fixture
def files(write, tmp_path, monkeypatch):
    write("pair.csv", "id,x,y,floor\nA,0,0,0\nB,6,8,1\n")
    write("line.csv", "x\n0\n10\n")
    write("trips.csv", "from,to,n\nA,B,3\nA,A,1\n")
    write("links.csv", 'WKT,speed\n"LINESTRING (0 0, 3 4)",5\n')
    write("site.geojson", {"type": "Polygon", "coordinates": [[[0, 0], [3, 0], [3, 4], [0, 4], [0, 0]]]})
    write("streets.csv", 'WKT\n"LINESTRING (0 0, 6 0, 6 8)"\n')
    write(
        "hall.csv", 'WKT,use\n"POLYGON ((0 0, 6 0, 6 8, 0 8, 0 0))",hall\n"POLYGON ((20 0, 21 0, 21 1, 20 0))",shed\n'
    )
    monkeypatch.chdir(tmp_path)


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
        ("locate pair.csv --floor-plan hall.csv --floor-plan-where use=hall --candidates pair.csv --speed 2", 5),
        ("evaluate pair.csv --speed 2 --link -3,-4,6,8", 10),
        ("evaluate pair.csv --links links.csv --link 3,4,6,8 --speed 5", 2),
        ("evaluate pair.csv --floor floor --link 0,8 --link 9,9", 14),
        ("evaluate line.csv --speed 2 --link 0,4", 8),
    ],
)
@pytest.mark.usefixtures("files")
def test_flags(run, command, time):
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
def test_failures(run, command, code, message):
    result = run(*shlex.split(command))
    assert (result.code, message in result.err) == (code, True), result.err


@pytest.mark.usefixtures("files")
def test_sweep(run, tmp_path):
    result = run("sweep", "pair.csv", "--speed", "2", "--over", "max-length=2:10:3", "-o", "a.csv", "-o", "a.svg")
    assert [line.split()[:2] for line in result.out.splitlines()[3:]] == [["2", "9"], ["6", "7"], ["10", "5"]]
    assert (tmp_path / "a.csv").read_text().startswith("max_length,time,")
    assert "<svg" in (tmp_path / "a.svg").read_text()
    missing = run("sweep", "pair.csv", "--speed", "2", "--over", "max-length=2,9", "--target", "6", "-o", "a.csv")
    assert [line.endswith("misses the target") for line in missing.out.splitlines()[3:]] == [True, False]
    assert [line.rpartition(",")[2] for line in (tmp_path / "a.csv").read_text().split()] == [
        "meets_target",
        "False",
        "True",
    ]
    plans = run("sweep", "pair.csv", "--unit", "m", "--over", "speed=9.648km/h,inf", "--json").json
    assert [plan["sweep"]["value"] for plan in plans] == [pytest.approx(2), "inf"]


def test_standard_input_warnings_and_quiet(run, monkeypatch, tmp_path):
    def piped(*flags):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"id,x,y\n\x1b[2J,0,0\nB,3,4\nC,,\n")))
        return run("locate", "-", "--speed", "2", *flags)

    result = piped()
    assert ("standard input" in result.out, "\x1b" in result.out, result.err[:8]) == (True, False, "Warning:")
    result = piped("--quiet", "-o", tmp_path / "a.json")
    assert (result.out, result.err) == ("", "")


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_progress_on_a_terminal_and_ctrl_c(write):
    file = write("many.csv", "\n".join(f"{x},{y}" for x, y in cloud("uniform", 100)))
    screen, terminal = os.openpty()
    command = [sys.executable, "-m", "travelator", "locate", file, "--speed", "3", "--count", "4", "--json"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=terminal, env=os.environ | {"TERM": "xterm"}
    ) as child:
        os.close(terminal)
        shown = b""
        while b"gap" not in shown:
            shown += os.read(screen, 4096)
        child.send_signal(signal.SIGINT)
        plan = json.loads(child.communicate()[0])
    os.close(screen)
    assert (child.returncode, plan["status"]) == (130, "interrupted")
    assert plan["lower_bound"] < plan["time"] < plan["time_before"]
