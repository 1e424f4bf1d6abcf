"""Reading saved plans and layers of links."""

import json
from pathlib import Path

import pytest
from made_up import PAIR, WALKWAY
from made_up_plans import PLANS, STAR

import travelator as tv
from travelator.plan.record import details_of

VERSION_1 = Path(__file__).with_name("plan-version-1.json")


def test_a_saved_plan_of_format_version_1_opens_whole(terminal):
    saved = json.loads(VERSION_1.read_text())
    plan = tv.evaluate(tv.read_places(terminal), VERSION_1).to_dict()
    for key in ("links", "existing"):
        for link, saved_link in zip(plan[key], saved[key], strict=True):
            assert link.items() >= saved_link.items()
    for key in ("walk_speed", "space", "unit", "objective"):
        assert plan[key] == saved[key]
    for key in ("time", "time_before"):
        assert plan[key] == pytest.approx(saved[key], rel=1e-12)


def test_a_plan_of_a_later_version_asks_for_an_upgrade():
    with pytest.raises(tv.InputError, match="Upgrade"):
        tv.evaluate(STAR, json.loads(VERSION_1.read_text()) | {"format_version": 99})


@pytest.mark.parametrize("suffix", [".json", ".gpkg", ".geojson"])
@pytest.mark.parametrize("name", ["degrees", "feet"])
def test_saved_links_are_read_back(name, suffix, tmp_path):
    plan = PLANS[name]()
    plan.save(path := tmp_path / f"plan{suffix}")
    again = tv.evaluate(
        details_of(plan).place_table.places,
        path,
        walk_speed=None if suffix == ".json" else plan.walk_speed,
    )
    assert again.time == pytest.approx(plan.time, rel=1e-7)


def test_a_links_columns_may_have_other_spellings_and_units(write):
    file = write(
        "a.csv", 'wkt,Speed (km/h),oneway,delay_min\n"LINESTRING (0 0, 9 0)",9.648,yes,1\n'
    )
    link = tv.evaluate(tv.Places([(0, 0), (9, 0)], unit="m"), file).links[0]
    assert (link.speed, link.one_way, link.delay) == (pytest.approx(2), True, 60)


def test_a_layers_existing_links_stay_existing(tmp_path):
    plan = tv.evaluate(PAIR, WALKWAY.at((0, 0), (30, 40)), existing=WALKWAY.at((30, 40), (90, 120)))
    plan.save(tmp_path / "plan.geojson")
    again = tv.evaluate(PAIR, tmp_path / "plan.geojson")
    assert (again.links, again.existing) == (plan.links, plan.existing)


def test_a_unit_in_wide_brackets_is_read(write):
    file = write("links.csv", "speed,delay（min）,x1,y1,x2,y2\n2,1,0,0,9,0\n")
    assert tv.evaluate(tv.Places(STAR, unit="m"), file).links[0].delay == 60
