"""Summaries, pictures, layers, tables and saved plans."""

import csv
import itertools
import json
import math
from pathlib import Path

import brute
import geopandas as gpd
import numpy as np
import pytest
import shapely
from made_up import cloud
from matplotlib import pyplot as plt
from matplotlib.text import Annotation
from test_spaces import TIPS, U_SHAPE

import travelator as tv
from travelator.report import save

HOSTILE = ["</script><script>alert(1)</script>", "$\\bad{$", "[bold]x\x1b[31m", "=SUM(A1)", "東京"]
STAR = [(0, 0), (100, 2), (98, 30), (3, 28), (50, 60)]
POINTS = cloud("uniform", 20)
PLANS = {
    "degrees": lambda: tv.locate(tv.Places(POINTS / 500 + (8, 47), crs=4326), tv.Walkway(math.inf, delay="10s")),
    "feet": lambda: tv.locate(tv.Places(POINTS * 900 + (1.17e6, 1.9e6), crs=3435), tv.Walkway(3), walk_speed=1.1),
    "hostile": lambda: tv.locate(tv.Places(STAR, ids=HOSTILE, unit="m"), tv.Walkway(5)),
    "line": lambda: tv.locate(POINTS[:, 0], tv.Walkway(2)),
    "one place": lambda: tv.locate([(1, 1)], tv.Walkway(2)),
    "floors": lambda: tv.locate(tv.Floors(POINTS, np.arange(20) % 3), tv.Elevator(), count=2),
    "escalator": lambda: tv.locate(tv.Between(POINTS[:9], POINTS[9:] + 3), tv.Escalator(2), space=tv.Plane(1)),
    "trips": lambda: tv.locate(
        tv.Trips(POINTS[:10], POINTS[10:]),
        tv.Walkway(3),
        objective="mean",
        existing=tv.Walkway(2).at((0, 0), (2, 1)),
        within=shapely.box(1, 0, 9, 9),
    ),
    "building": lambda: tv.locate(TIPS, tv.Walkway(2), space=tv.FloorPlan(U_SHAPE, candidates=[(2, 2), (8, 2)])),
    "streets": lambda: tv.locate(None, tv.Walkway(2), space=tv.Network(U_SHAPE.exterior)),
}


@pytest.mark.parametrize("name", PLANS)
def test_every_plan_saves_in_every_format(name, tmp_path):
    plan = PLANS[name]()
    for suffix in save.PLAN_FORMATS:
        plan.save(tmp_path / f"plan{suffix}")
    assert sorted(path.suffix for path in tmp_path.iterdir()) == sorted(save.PLAN_FORMATS)
    assert (tmp_path / "plan.png").read_bytes().startswith(b"\x89PNG")
    assert json.loads((tmp_path / "plan.json").read_text(), parse_constant=pytest.fail) == plan.to_dict()
    links = gpd.read_file(tmp_path / "plan.gpkg", layer="links")
    assert (len(links), links.crs) == (len(plan.links) + len(plan.existing), plan.crs)
    kinds = gpd.read_file(tmp_path / "plan.geojson")["kind"].tolist()
    assert (kinds.count("link"), kinds.count("leg")) == (len(plan.links), sum(len(t.legs) for t in plan.critical_trips))
    assert "Status" in str(plan)


@pytest.mark.parametrize("suffix", [".json", ".gpkg", ".geojson"])
@pytest.mark.parametrize("name", ["degrees", "feet"])
def test_saved_links_are_read_back(name, suffix, tmp_path):
    plan = PLANS[name]()
    plan.save(path := tmp_path / f"plan{suffix}")
    again = tv.evaluate(plan._scene.sheet.places, path, walk_speed=None if suffix == ".json" else plan.walk_speed)
    assert again.time == pytest.approx(plan.time, rel=1e-7)


def test_layers_hold_the_building_and_the_real_paths(tmp_path):
    PLANS["building"]().save(tmp_path / "plan.gpkg")
    building, legs = (gpd.read_file(tmp_path / "plan.gpkg", layer=name) for name in ("building", "critical_trips"))
    assert building.geometry[0].equals(U_SHAPE)
    assert legs.length.sum() == pytest.approx(6 + 2 * math.hypot(1, 7))


def test_a_saved_plan_of_format_version_1_opens_whole(terminal):
    path = Path(__file__).with_name("plan-version-1.json")
    saved, plan = json.loads(path.read_text()), tv.evaluate(tv.read_places(terminal), path).to_dict()
    for key in ("links", "existing", "walk_speed", "space", "unit", "objective"):
        assert plan[key] == saved[key]
    assert (plan["time"], plan["time_before"]) == pytest.approx((saved["time"], saved["time_before"]), rel=1e-12)
    with pytest.raises(tv.InputError, match="Upgrade"):
        tv.evaluate(STAR, saved | {"format_version": 2})
    with pytest.raises(tv.InputError, match="--network"):
        tv.evaluate(STAR, PLANS["streets"]().to_dict())


def test_the_table_gives_each_places_worst_trip(tmp_path):
    plan = tv.locate(POINTS, tv.Walkway(3))
    plan.save(tmp_path / "a.csv")
    table = np.genfromtxt(tmp_path / "a.csv", delimiter=",", names=True)
    assert table["worst_before"] == pytest.approx(brute.times(POINTS[:, None], POINTS, []).max(axis=1))
    assert table["worst_after"] == pytest.approx(brute.times(POINTS[:, None], POINTS, plan.links).max(axis=1))
    plan, levels = PLANS["floors"](), np.arange(20) % 3
    truth = np.where(levels[:, None] != levels, brute.times(POINTS[:, None], POINTS, plan.links), 0)
    assert plan._scene.place_times[:, 1] == pytest.approx(truth.max(axis=1))


def test_a_table_of_very_many_places_leaves_the_times_out(tmp_path, caplog, monkeypatch):
    monkeypatch.setattr("travelator.api.scene.MOST_TIMED", 10)
    tv.locate(POINTS, tv.Walkway(3)).save(tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_text().startswith("id,x,y\n")
    assert "too many places" in caplog.text


def test_names_stay_text(tmp_path):
    plan = PLANS["hostile"]()
    plan.save(tmp_path / "a.csv")
    with (tmp_path / "a.csv").open(encoding="utf-8-sig") as file:
        assert [row["id"] for row in csv.DictReader(file)][2:] == ["[bold]x\\x1b[31m", "'=SUM(A1)", "東京"]
    assert "\x1b" not in str(plan)
    assert {trip.origin for trip in plan.critical_trips} <= set(HOSTILE)


def test_labels_do_not_overlap():
    crowded = np.concatenate([cloud("circle", 5) / 50, cloud("circle", 5) / 50 + (10, 0)])
    ax = tv.locate(tv.Places(crowded, ids=[f"A long name {k}" for k in range(10)]), tv.Walkway(math.inf)).plot()
    ax.figure.draw_without_rendering()
    boxes = [
        text.get_window_extent() for text in ax.texts if isinstance(text, Annotation) and "name" in text.get_text()
    ]
    assert len(boxes) >= 4
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
    assert [text.get_text().split(",")[0] for text in ax.get_legend().get_texts()] == [
        "Places",
        "Walkway",
        "Worst trip before",
        "Worst trips after",
    ]
    own = plt.subplots()[1]
    assert PLANS["line"]().plot(own) is own
    plt.close("all")


def test_a_failed_write_keeps_the_earlier_file(tmp_path, monkeypatch):
    def fail(_, path):
        path.write_text("half")
        raise failure

    (path := tmp_path / "a.csv").write_text("earlier")
    monkeypatch.setattr("travelator.report.tables.write_csv", fail)
    for failure, raised in ((OSError("disk full"), tv.InputError), (KeyboardInterrupt(), KeyboardInterrupt)):  # noqa: B007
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
