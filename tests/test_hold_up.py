"""Threads, forks, odd installs, and what gets imported."""

import multiprocessing
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from made_up import cloud

import travelator as tv

EVERY_KERNEL = """
import numpy as np, shapely, travelator as tv
xy, walkway = np.random.default_rng(0).random((300_000, 2)), tv.Walkway(3)
ring = np.exp(2j * np.pi * xy[:20_000, :1]).view(float)
hall = tv.FloorPlan(shapely.box(0, 0, 1, 1).difference(shapely.box(0.4, 0.2, 0.6, 0.9)), candidates=xy[:99])
for demand in (xy, xy.ravel(), ring, tv.Trips(xy, xy[::-1]), tv.Between(xy, xy[:1]), np.zeros((150_000, 2))):
    print(tv.locate(demand, walkway).to_dict()["links"])
for space in (None, hall):
    print(tv.locate(xy[:40], walkway, objective="mean", space=space).to_dict()["links"])
"""


def python(*arguments, **environment):
    result = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, env=os.environ | environment)
    assert result.returncode == 0, result.stderr
    return result


def solve(seed):
    return tv.locate(cloud("uniform", (40, 20_000, 300_000)[seed % 3], seed), tv.Walkway(3)).links


def test_concurrent_calls():
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(solve, range(12))) == list(map(solve, range(12)))


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
def test_a_call_after_fork():
    expected = solve(2)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(solve, [2]).get(60) == expected


def test_kernels_stay_in_bounds_and_answer_alike_on_any_number_of_threads(tmp_path):
    checked = python("-c", EVERY_KERNEL, NUMBA_BOUNDSCHECK="1", NUMBA_CACHE_DIR=str(tmp_path), NUMBA_NUM_THREADS="3")
    assert checked.stdout.count("\n") == 8
    assert (
        checked.stdout
        == python(
            "-c", EVERY_KERNEL, NUMBA_BOUNDSCHECK="1", NUMBA_CACHE_DIR=str(tmp_path), NUMBA_NUM_THREADS="1"
        ).stdout
    )


def test_an_install_with_nowhere_to_cache_compiles_and_says_so(tmp_path, write):
    """Permissions do not bind root, so each place for a cache is blocked by a plain file instead."""
    package = shutil.copytree(
        Path(tv.__file__).parent, tmp_path / "travelator", ignore=shutil.ignore_patterns("__pycache__")
    )
    for folder in [package, *filter(Path.is_dir, package.iterdir())]:
        (folder / "__pycache__").touch()
    file, blocked = (
        write("many.csv", "\n".join(f"{x},{y}" for x, y in cloud("uniform", 11_000))),
        str(write("home", "")),
    )
    nowhere = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), blocked)
    result = python("-m", "travelator", "locate", file, "--speed", "3", PYTHONPATH=str(tmp_path), **nowhere)
    assert (result.stderr.count("Compiling"), "Proven best" in result.stdout) == (1, True)
    assert not list(tmp_path.rglob("*.nbi"))


def test_small_input_imports_nothing_heavy_and_the_library_prints_nothing(terminal):
    script = f"""
import sys, travelator as tv
gates = tv.read_places({str(terminal)!r}, unit="m")
plan = tv.locate(gates, tv.Walkway(2), count=2)
str(plan), tv.diameter_at_most(gates, plan.links[:1], 1), tv.locate([1, 2, 4], tv.Walkway(2))
tv.locate(gates.xy[:9], tv.Walkway(2), objective="mean"), tv.locate(tv.Between(gates, gates), tv.Elevator())
heavy = {{"numba", "pandas", "geopandas", "pyogrio", "shapely", "pyproj", "matplotlib"}}
sys.exit(" ".join(heavy & set(sys.modules)) or 0)
"""
    result = python("-c", script)
    assert result.stdout + result.stderr == ""


def test_a_missing_extra_gives_the_install_command(write, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    with pytest.raises(tv.InputError, match=r"pip install '\.\[parquet\]'"):
        tv.read_places(write("a.parquet", b"PAR1"))
