import json

import ezdxf
import numpy as np
import pytest
from made_up_plans import HOSTILE, LEVEL_PLANS, PLANS

import travelator as tv


def read_back(plan, tmp_path):
    plan.save(tmp_path / "plan.dxf")
    document = ezdxf.readfile(tmp_path / "plan.dxf")
    assert not document.audit().has_errors
    return document


def on(document, layer, kind="*"):
    return document.modelspace().query(f'{kind}[layer=="TRAVELATOR_{layer}"]')


@pytest.mark.parametrize("places_are_in", ["m", "mm"])
def test_a_plan_lands_on_its_drawing(tmp_path, places_are_in):
    drawing = ezdxf.new(units=ezdxf.units.MM)
    corners = np.array([(500, 200), (600, 200), (600, 220), (500, 220)]) * 1000
    drawing.modelspace().add_lwpolyline(corners.tolist(), close=True, dxfattribs={"layer": "Floor"})
    drawing.saveas(tmp_path / "hall.dxf")
    size = 1 if places_are_in == "m" else 1000
    places = tv.Places(size * np.array([(505, 210), (595, 210)]), unit=places_are_in)
    link = tv.Walkway(2).at((510 * size, 210 * size), (590 * size, 212 * size))
    plan = tv.evaluate(places, link, space=tv.FloorPlan(tmp_path / "hall.dxf"))

    document = read_back(plan.presented(label="belt"), tmp_path)
    (line,) = on(document, "LINKS")
    assert document.units == ezdxf.units.MM
    assert [*line.dxf.start.vec2, *line.dxf.end.vec2] == pytest.approx([510e3, 210e3, 590e3, 212e3])
    assert [text.dxf.text for text in on(document, "LABELS")] == ["Belt 1, 80 m"]
    assert len(on(document, "PLACES", "POINT")) == 2


def test_with_no_drawing_it_has_the_places_unit(tmp_path):
    plan = PLANS["feet"]()
    document = read_back(plan, tmp_path)
    (line,) = on(document, "LINKS")
    assert (document.units, tuple(line.dxf.start.vec2)) == (21, plan.links[0].a)


def test_each_level_has_its_own_layers(tmp_path):
    plan, *_ = LEVEL_PLANS["building"]()
    document = read_back(plan, tmp_path)
    assert [len(on(document, f"LINKS_LEVEL_{level}", "CIRCLE")) for level in range(4)] == [
        1,
        1,
        1,
        0,
    ]


def test_names_stay_text(tmp_path):
    names = [*HOSTILE, "50%%d ^J\nline"]
    plan = tv.evaluate(tv.Places(np.arange(12).reshape(-1, 2), ids=names))
    shown = [text.plain_text() for text in on(read_back(plan, tmp_path), "PLACES", "TEXT")]
    assert (shown[4], shown[5]) == ("東京", "50% %d ^J\\ nline")


def test_a_plans_drawing_reads_back_as_its_links_alone(tmp_path, run):
    gates = tv.Places([(0, 0), (300, 40), (900, 0)], unit="m")
    plan = tv.locate(gates, tv.Walkway(2, max_length=400))
    plan.save(tmp_path / "plan.dxf")
    (tmp_path / "gates.csv").write_text("x,y\n0,0\n300,40\n900,0\n")
    asked = ("evaluate", tmp_path / "gates.csv", "--unit", "m", "--speed", 2, "--json")
    judged = json.loads(run(*asked, "--links", tmp_path / "plan.dxf").out)
    assert (len(judged["links"]), judged["time"]) == (1, pytest.approx(plan.time))

    drawing = ezdxf.new(units=6)
    for layer in ("BELTS", "WALLS"):
        drawing.modelspace().add_line((0, 0), (50, len(layer)), dxfattribs={"layer": layer})
    drawing.saveas(tmp_path / "other.dxf")
    assert "every layer" in run(*asked, "--links", tmp_path / "other.dxf").err

    edited = ezdxf.readfile(tmp_path / "plan.dxf")
    edited.modelspace().add_line((0, 0), (50, 0), dxfattribs={"layer": "MINE"})
    edited.save()
    assert "not the layers MINE" in run(*asked, "--links", tmp_path / "plan.dxf").err


@pytest.mark.parametrize(("crs", "is_warned"), [("EPSG:4326", True), ("EPSG:3857", False)])
def test_a_drawing_in_degrees_comes_with_a_warning(crs, is_warned, tmp_path, caplog):
    places = tv.Places([(4.76, 52.30), (4.77, 52.31)], crs=crs)
    tv.locate(places, tv.Walkway(2)).save(tmp_path / "plan.dxf")
    assert ("cannot be measured" in caplog.text) == is_warned
