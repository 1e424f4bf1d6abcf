"""Real files, and answers from an independent solver. Neither is part of the project."""

import os
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.parametrize("group", ["plane", "models", "methods", "files", "planning", "spaces"])
def test_reference_answers(reference, group):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    result = subprocess.run(
        [sys.executable, reference / "cases/check", group],
        capture_output=True,
        text=True,
        env=os.environ | {"PATH": path},
    )
    assert result.returncode == 0, result.stdout


def test_trips_between_zone_polygons(reference, run):
    folder = reference / "data/od-edinburgh"
    plan = run(
        "locate", folder / "zones.geojson", "--trips", folder / "od.csv", "--weight", "all", "--speed", "3", "--json"
    ).json
    assert (plan["status"], plan["places"], plan["critical_trips"][0]["origin"][:4]) == ("optimal", 7, "S020")


def test_a_station_with_two_floors(reference, run):
    arguments = "locate", reference / "data/indoor-gare-de-l-est/gare-de-l-est.geojson", "--floor", "level", "--json"
    assert "90 features" in run(*arguments).err
    plan = run(*arguments, "--skip-invalid").json
    assert (plan["places"], plan["time_before"], plan["links"][0]["device"]) == (153, None, "elevator")


def test_a_dos_code_page_is_recognised(reference, run):
    assert "cp850" in run("locate", reference / "data/csv-decimal-comma/D_Bahnhof_2017_09.csv", "--speed", "3").err
