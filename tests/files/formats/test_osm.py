"""OpenStreetMap data."""

import pytest
from made_up_files import NAMES, XY, assert_clean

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
