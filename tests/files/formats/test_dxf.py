"""Drawings, as tables."""

import pytest
from checks import warnings_of
from made_up_maps import DOORS, Sheet, site

import travelator as tv


@pytest.fixture
def sheet(tmp_path):
    return Sheet(tmp_path / "plan.dxf")


def bare(*entities):
    tags = f"0 SECTION 2 ENTITIES {' '.join(entities)} 0 ENDSEC 0 EOF"
    return "\n".join(tags.split()) + "\n"


def test_every_insert_is_a_place_named_by_its_attribute(sheet):
    sheet.document.blocks.new("GATE").add_circle((0, 0), 1)
    pier = sheet.document.blocks.new("PIER")
    pier.add_blockref("GATE", (0, 5))
    sheet.model.add_blockref("GATE", (1, 2)).add_attrib("GATE", "A1")
    sheet.model.add_blockref("GATE", (3, 4)).add_attrib("GATE", "A2")
    sheet.model.add_blockref("PIER", (100, 0)).grid(size=(1, 2), spacing=(1, 50))
    places = tv.read_places(sheet.save())
    assert places.xy.tolist() == [[1, 2], [3, 4], [100, 5], [150, 5]]
    assert places.unit == "m"
    assert list(tv.read_places(sheet.save(), where="GATE=A*").ids) == ["A1", "A2"]


def test_beside_points_the_blocks_of_other_layers_are_not_places(sheet):
    sheet.document.blocks.new("CHAIR").add_circle((0, 0), 1)
    sheet.model.add_blockref("CHAIR", (5, 5), {"layer": "FURNITURE"})
    sheet.model.add_point((9, 9), {"layer": "Defpoints"})
    for at in DOORS:
        sheet.model.add_point(at)
    places = tv.read_places(sheet.save())
    assert len(places) == 2
    assert "not the 1 block on FURNITURE" in warnings_of(places)


def test_the_users_unit_outranks_the_drawings_with_a_warning(sheet):
    sheet.model.add_point((1, 2))
    assert tv.read_places(sheet.save()).unit == "m"
    places = tv.read_places(sheet.save(), unit="ft")
    assert places.unit == "ft"
    assert "says that it is in m" in warnings_of(places)


@pytest.mark.parametrize(
    ("version", "encoding", "fmt"),
    [
        ("R2013", "utf-8", "asc"),
        ("R2000", "cp1251", "asc"),
        ("R12", "cp1252", "asc"),
        ("R2013", "utf-8", "bin"),
    ],
)
def test_text_is_in_the_drawings_own_encoding(tmp_path, version, encoding, fmt):
    sheet = Sheet(tmp_path / "plan.dxf", units=0, version=version)
    sheet.document.encoding = encoding
    sheet.model.add_point((1, 2), {"layer": "Двери"})
    sheet.model.add_point((3, 4))
    assert tv.read_places(sheet.save(fmt=fmt), layer="Двери").xy.tolist() == [[1, 2]]


def test_the_users_encoding_is_taken(write):
    file = write("a.dxf", bare("0 POINT 8 Двери 10 1 20 2"), "cp866")
    assert len(tv.read_places(file, layer="Двери", encoding="cp866")) == 1


@pytest.mark.parametrize("markers", [("", ""), ("100 AcDbEntity", "100 AcDbPolyline")])
def test_a_polyline_is_whole_with_no_header(write, markers):
    corners = "90 4 70 1 10 0 20 0 10 200 20 0 10 200 20 100 10 0 20 100"
    file = write("a.dxf", bare(f"0 LWPOLYLINE {markers[0]} 8 hall {markers[1]} {corners}"))
    assert site(DOORS, tv.FloorPlan(file, layer="hall")).time == 180


@pytest.mark.parametrize("number", ["abc", "1,5", "nan"])
def test_a_broken_number_is_an_error(write, number):
    with pytest.raises(tv.InputError, match=r"damaged|NaN"):
        tv.read_places(write("a.dxf", bare("0 POINT 10 1 20 2", f"0 POINT 10 {number} 20 2")))


@pytest.mark.parametrize(("copies", "depth", "limit"), [(10, 9, "1,000,000"), (1, 120, "100 deep")])
def test_blocks_keep_to_the_limits(sheet, copies, depth, limit):
    sheet.document.blocks.new("B0").add_point((0, 0))
    for level in range(1, depth + 1):
        block = sheet.document.blocks.new(f"B{level}")
        for _ in range(copies):
            block.add_blockref(f"B{level - 1}", (1, 0))
    sheet.model.add_blockref(f"B{depth}", (0, 0))
    with pytest.raises(tv.InputError, match=limit):
        tv.read_places(sheet.save())


def test_a_block_that_holds_itself_is_refused(sheet):
    sheet.document.blocks.new("LOOP").add_blockref("LOOP", (1, 0))
    sheet.model.add_blockref("LOOP", (0, 0))
    with pytest.raises(tv.InputError, match="100 deep"):
        tv.read_places(sheet.save())


def test_another_drawing_is_never_followed(sheet, tmp_path):
    other = Sheet(tmp_path / "other.dxf")
    other.model.add_point((7, 7))
    sheet.document.add_xref_def(str(other.save()), "OTHER")
    sheet.model.add_blockref("OTHER", (0, 0))
    sheet.model.add_point((1, 2))
    places = tv.read_places(sheet.save())
    assert places.xy.tolist() == [[1, 2]]
    assert "never followed: OTHER" in warnings_of(places)


def test_spaces_at_the_ends_of_lines_change_nothing(write):
    file = write("a.dxf", bare("0 POINT 8 gates 10 1 20 2").replace("\n", "  \r\n"))
    assert tv.read_places(file, layer="gates").xy.tolist() == [[1, 2]]
