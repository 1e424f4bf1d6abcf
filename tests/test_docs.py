"""The docs' examples run, and what the docs list is what there is."""

import ast
import doctest
import os
import re
import shlex
import shutil
from pathlib import Path

import pytest
from conftest import ROOT

import travelator as tv
from travelator.cli import flags

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PACKAGE = Path(tv.__file__).parent


def page(name):
    return (ROOT / "docs" / name).read_text()


@pytest.mark.parametrize(
    "path", [path for path in PAGES if re.search("```(pycon|console)", path.read_text())], ids=lambda path: path.name
)
def test_examples(path, run, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    assert not doctest.testfile(str(path), module_relative=False, encoding="utf-8").failed
    for block in re.findall(r"```console\n(.*?)```", path.read_text(), re.S):
        for example in block.replace("\\\n", "").split("$ travelator ")[1:]:
            command, _, expected = example.partition("\n")
            result = run(*shlex.split(command))
            assert result.code == 0, result.err
            assert doctest.OutputChecker().check_output(expected, result.out, doctest.ELLIPSIS), result.out
    for picture in tmp_path.glob("*.png") if "TRAVELATOR_PICTURES" in os.environ else ():
        shutil.copy(picture, os.environ["TRAVELATOR_PICTURES"])


def test_the_packages_own_example():
    assert doctest.testmod(tv) == (0, 3)


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    for target, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", path.read_text()):
        assert (file := path.parent / (target or path.name)).is_file()
        assert not anchor or anchor in [
            re.sub(r"\W+", "-", h.lower()) for h in re.findall(r"^#+ (.*)", file.read_text(), re.M)
        ]


def test_every_name_flag_and_field_is_in_the_reference():
    assert [name for name in tv.__all__ if not re.search(rf"[`.]{name}\b", page("api.md"))] == []
    groups = [group for group in vars(flags).values() if isinstance(group, tuple)]
    assert {flag.names.split()[0] for _, group in groups for flag in group} == set(
        re.findall(r"--[a-z][a-z-]*", page("command.md"))
    )
    assert [key for key in tv.locate([0, 1], tv.Walkway(2)).to_dict() if f"`{key}`" not in page("formats.md")] == []


def test_the_tests_that_the_docs_name_exist():
    tests = "".join(path.read_text() for path in (ROOT / "tests").glob("test_*.py"))
    assert [name for name in re.findall(r"`(test_\w+)`", page("paper.md")) if f"def {name}(" not in tests] == []


def test_the_map_of_the_code_is_true_and_imports_point_down_it():
    rows = re.findall(r"^\| `(\w+)(?:/|\.py)` \|.*\|(.*)\|$", page("algorithms.md"), re.M)
    layers = [layer for layer, _ in rows]
    assert sorted(layers) == sorted(
        path.stem for path in PACKAGE.iterdir() if path.name[0] != "_" and path.suffix != ".typed"
    )
    for layer, starts in rows:
        assert all((PACKAGE / layer / name).is_file() for name in re.findall("`(.*?)`", starts))
        for path in (PACKAGE / layer).glob("*.py"):
            for node in ast.walk(ast.parse(path.read_text())):
                if isinstance(node, ast.ImportFrom) and node.level == 2:
                    imported = (node.module or node.names[0].name).partition(".")[0]
                    assert layers.index(imported) > layers.index(layer), path
