"""OpenStreetMap data."""

import pytest
from checks import warnings_of
from made_up_files import NAMES, XY, assert_clean
from made_up_maps import AB, DETOUR, DOORS, HALL, degrees, on_globe, osm, save_osm, site

import travelator as tv


def test_tagged_nodes_and_multipolygons_are_places_and_bare_nodes_are_not(write):
    nodes = [
        {"type": "node", "id": k, "lon": x, "lat": y, "tags": {"aeroway": "gate", "ref": NAMES[k]}}
        for k, (x, y) in enumerate(XY.tolist())
    ]
    ring = [
        {"lon": x, "lat": y}
        for x, y in [(8.4, 47.2), (8.6, 47.2), (8.6, 47.3), (8.4, 47.3), (8.4, 47.2)]
    ]
    members = [
        {"type": "way", "ref": k, "geometry": part} for k, part in enumerate((ring[:3], ring[2:]))
    ]
    hall = {
        "type": "relation",
        "id": 9,
        "members": members,
        "tags": {"type": "multipolygon", "aeroway": "terminal"},
    }
    file = write("a.json", {"elements": [*nodes, hall]})
    assert_clean(tv.read_places(file, where="aeroway=gate"))
    assert tv.read_places(file, where="aeroway=terminal").xy[0] == pytest.approx((8.5, 47.25))
    xml = "".join(
        f'<node id="{k}" lon="{x}" lat="{y}"><tag k="ref" v="{NAMES[k]}"/></node>'
        for k, (x, y) in enumerate(XY)
    )
    xml += '<node id="7" lon="8" lat="47"/>'
    xml += '<way id="1"><nd ref="0"/><nd ref="7"/><tag k="highway" v="path"/></way>'
    assert_clean(tv.read_places(write("a.osm", f'<?xml version="1.0"?><osm>{xml}</osm>')))


NODES = {1: (0, 0), 2: (200, 0), 3: (0, 500), 4: (200, 500)}
WAY_ROUND = ([1, 3, 4, 2], {"highway": "footway"})


@pytest.fixture(params=["json", "osm", "pbf", "osm.gz"])
def save(request, tmp_path, write):
    if request.param == "json":
        return lambda document: write("a.json", document)
    return lambda document: save_osm(tmp_path / f"a.{request.param}", document)


def test_a_clipped_way_is_split_at_the_gap(save):
    nodes = NODES | {5: (50, 0), 6: (150, 0)}
    streets = save(osm(nodes, [([1, 5, 91, 6, 2], {"highway": "path"}), WAY_ROUND]))
    plan = site(on_globe([(50, 0), (150, 0)]), tv.Network(streets))
    assert plan.time == pytest.approx(1300, abs=0.05)
    assert "not in the file, and only the rest is used: way/1" in plan.warnings[0]


def test_a_null_in_a_geometry_is_a_gap(write):
    def way(*points):
        geometry = [at and dict(zip(("lon", "lat"), degrees(at), strict=True)) for at in points]
        return {"type": "way", "id": len(points), "geometry": geometry, "tags": {"highway": "path"}}

    ways = [way((0, 0), None, (200, 0)), way(*DETOUR.coords)]
    assert site(
        on_globe(AB), tv.Network(write("a.json", {"elements": ways}))
    ).time == pytest.approx(1200)


def test_a_length_tag_is_not_the_ways_length(save):
    streets = save(osm(NODES, [([1, 2], {"highway": "path", "length": "ca. 350"}), WAY_ROUND]))
    assert site(on_globe(AB), tv.Network(streets)).time == pytest.approx(200, abs=0.05)


def test_an_untagged_closed_way_is_a_ring_of_streets(save):
    streets = save(osm(NODES, [([1, 3, 4, 2, 1], {})]))
    assert site(on_globe([(0, 0), (200, 500)]), tv.Network(streets)).time == pytest.approx(
        700, abs=0.05
    )


HALVES = {5: (50, 20), 6: (100, 20), 7: (150, 20), 8: (150, 80), 9: (100, 80), 10: (50, 80)}


@pytest.mark.parametrize("tags", [{}, {"building": "yes"}, {"name": "Court"}, {"landuse": "grass"}])
def test_inner_rings_are_holes_though_they_touch_or_have_tags(save, tags):
    ways = [([1, 2, 3], {}), ([3, 4, 1], {}), ([5, 6, 9, 10, 5], tags), ([6, 7, 8, 9, 6], tags)]
    roles = {1: "outer", 2: "outer", 3: "inner", 4: "inner"}
    hall = save(osm(dict(enumerate(HALL, 1)) | HALVES, ways, [(roles, {"building": "yes"})]))
    assert site(on_globe(DOORS), tv.FloorPlan(hall)).time == pytest.approx(200, abs=0.05)


def test_a_missing_member_is_named(save):
    roles = {1: "outer", 77: "inner"}
    document = osm(
        dict(enumerate(HALL, 1)), [([1, 2, 3, 4, 1], {})], [(roles, {"building": "yes"})]
    )
    assert "relation/1" in site(on_globe(DOORS), tv.FloorPlan(save(document))).warnings[0]


def test_ways_with_no_nodes_are_explained(save):
    with pytest.raises(tv.InputError, match="without their nodes"):
        site(on_globe(AB), tv.Network(save(osm({}, [WAY_ROUND]))))


def test_a_way_with_only_some_of_its_nodes_stands_at_its_centre(write):
    document = osm(NODES, [([1, 91, 2, 92, 1], {"building": "yes"})])
    document["elements"][-1]["center"] = {"lon": 8.5, "lat": 47.5}
    assert tv.read_places(write("a.json", document), where="building=*").xy.tolist() == [
        [8.5, 47.5]
    ]


def test_a_remark_is_passed_on_and_deleted_nodes_do_not_count(write):
    nodes = '<node id="1" lat="47" lon="8"/><node id="2" lat="1" lon="1" visible="false"/>'
    nodes += '<node id="3" lat="2" lon="2" action="delete"/>'
    remark = "<remark>runtime error: Query timed out</remark>"
    places = tv.read_places(write("a.osm", f"<osm>{nodes}{remark}</osm>"))
    assert len(places) == 1
    assert "partial answer, since Overpass remarks: runtime error" in warnings_of(places)
    with pytest.raises(tv.InputError, match="timed out"):
        tv.read_places(write("b.osm", f"<osm>{remark}</osm>"))


def test_a_pbf_keeps_to_the_limits(tmp_path, monkeypatch):
    path = save_osm(tmp_path / "a.pbf", osm(NODES, [([1, 3] * 5000, {"highway": "path"})]))
    monkeypatch.setattr("travelator.files.formats.osm_pbf.MOST_VERTICES", 9999)
    with pytest.raises(tv.InputError, match="limit of 9,999 vertices"):
        site(None, tv.Network(path))
    monkeypatch.setattr("travelator.files.limits.MOST_BYTES", 2 * path.stat().st_size)
    with pytest.raises(tv.InputError, match="unpacked, holds more than the limit"):
        site(None, tv.Network(path))


def test_in_a_large_extract_a_rare_tag_is_a_column_if_it_is_asked_for(write, monkeypatch):
    monkeypatch.setattr("travelator.files.formats.osm_elements._MOST_CELLS", 0)
    document = osm(NODES, [])
    document["elements"][0]["tags"] = {"rare": "yes", "seats": "3"}
    places = tv.read_places(write("a.json", document), where="rare=yes", weight="seats")
    assert places.weights.tolist() == [3]
