"""What is imported when, and that imports point one way."""

import ast
import graphlib
import re
import sys
from pathlib import Path

import pytest
from checks import python
from conftest import ROOT

import travelator as tv

PACKAGE = Path(tv.__file__).parent


def module_name(path):
    return ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(
        ".__init__"
    )


def imports_by_module():
    """Every import within the package, also those inside functions and those for types only."""
    paths = {module_name(path): path for path in PACKAGE.rglob("*.py")}
    imports = {name: set() for name in paths}
    for name, path in paths.items():
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom):
                assert node.level == 0, f"{path} has a relative import"
                for member in node.names:
                    submodule = f"{node.module}.{member.name}"
                    imports[name].add(submodule if submodule in paths else node.module)
    return {name: imported & paths.keys() for name, imported in imports.items()}


def test_there_is_no_circle_of_imports():
    imports = imports_by_module()
    assert "travelator.solve" in imports["travelator.api.locate"]
    graphlib.TopologicalSorter(imports).prepare()  # it raises an error that names any circle


def test_the_map_of_the_code_is_true_and_imports_point_down_it():
    guide = (ROOT / "CONTRIBUTING.md").read_text()
    rows = re.findall(r"^\| `(\w+)(?:/|\.py)` \|.*\|(.*)\|$", guide, re.MULTILINE)
    layers = [layer for layer, _ in rows]
    imports = imports_by_module()
    assert set(layers) == {name.split(".")[1] for name in imports if "." in name} - {"__main__"}
    for layer, files in rows:
        for name in re.findall("`(.*?)`", files):
            assert (PACKAGE / layer / name).is_file()

    for name, imported in imports.items():
        if name not in ("travelator", "travelator.__main__"):
            depth = layers.index(name.split(".")[1])
            upward = [other for other in imported if layers.index(other.split(".")[1]) < depth]
            assert upward == [], name


def test_small_input_imports_nothing_heavy_and_the_library_prints_nothing(terminal):
    script = f"""
import sys, travelator as tv
gates = tv.read_places({str(terminal)!r}, unit="m")
plan = tv.locate(gates, tv.Walkway(2), count=2)
str(plan)
tv.diameter_at_most(gates, plan.links[:1], 1)
tv.locate([1, 2, 4], tv.Walkway(2))
tv.locate(gates.xy[:9], tv.Walkway(2), objective="mean")
tv.locate(tv.Between(gates, gates), tv.Elevator())
heavy = {{"numba", "pandas", "geopandas", "pyogrio", "shapely", "pyproj", "matplotlib"}}
sys.exit(" ".join(heavy & set(sys.modules)) or 0)
"""
    result = python("-c", script)
    assert result.stdout + result.stderr == ""


def test_a_missing_extra_gives_the_install_command(write, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    with pytest.raises(tv.InputError, match=r"pip install '\.\[parquet\]'"):
        tv.read_places(write("a.parquet", b"PAR1"))
