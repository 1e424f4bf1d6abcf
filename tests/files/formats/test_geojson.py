"""GeoJSON and its relatives."""

import json

import pytest
from checks import warnings_of
from made_up_files import NAMES, XY, assert_clean, frame

import travelator as tv

FEATURES = list(frame().iterfeatures(drop_id=True))


def collection(**members):
    return {"type": "FeatureCollection", "features": FEATURES} | members


@pytest.mark.parametrize("before", ["", "\x1e"])
def test_one_feature_a_line_is_read(write, before):
    assert_clean(
        tv.read_places(write("a.txt", "".join(f"{before}{json.dumps(f)}\n" for f in FEATURES)))
    )


def test_numeric_ids_name_the_places(write):
    features = [feature | {"id": 70 + k} for k, feature in enumerate(FEATURES)]
    places = tv.read_places(write("a.geojson", collection(features=features)))
    assert (list(places.ids), list(places.names)) == (["70", "71", "72"], NAMES)


def test_an_unknown_system_is_an_error_unless_the_user_names_one(write):
    file = write(
        "a.geojson", collection(crs={"type": "name", "properties": {"name": "EPSG:999999"}})
    )
    with pytest.raises(tv.InputError, match=r"unknown coordinate system 'EPSG:999999'.*--crs"):
        tv.read_places(file)
    assert tv.read_places(file, crs=4258).crs == 4258


def test_one_page_of_esri_json_is_read_and_warned_of(write):
    document = {
        "geometryType": "esriGeometryPoint",
        "spatialReference": {"wkid": 4326},
        "fields": [{"name": "name", "type": "esriFieldTypeString"}],
        "features": [
            {"attributes": {"name": name}, "geometry": {"x": x, "y": y}}
            for name, (x, y) in zip(NAMES, XY.tolist(), strict=True)
        ],
        "exceededTransferLimit": True,
    }
    places = tv.read_places(write("a.json", document))
    assert_clean(places)
    assert "one page of a longer answer" in warnings_of(places)
