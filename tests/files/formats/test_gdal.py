"""The formats that GDAL reads."""

import geopandas as gpd
import pytest
import shapely
from made_up_files import CLEAN, XY, assert_clean, frame, zipped

import travelator as tv


@pytest.mark.parametrize("suffix", ["geojson", "gpkg", "shp", "fgb", "kml", "gpx", "parquet"])
def test_every_gis_format_gives_the_clean_places(tmp_path, suffix):
    path = tmp_path / f"gates.{suffix}"
    if suffix == "parquet":
        frame().to_parquet(path)
    else:
        frame().to_file(
            path,
            **{
                "fgb": {"SPATIAL_INDEX": "NO"},
                "kml": {"driver": "KML"},
                "gpx": {"driver": "GPX"},
            }.get(suffix, {}),
        )
    assert_clean(tv.read_places(path))
    if suffix in ("shp", "kml"):
        archive = zipped(
            tmp_path / "packed.kmz",
            {f"in/{file.name}": file.read_bytes() for file in tmp_path.glob("gates.*")},
        )
        assert_clean(tv.read_places(archive))


def test_several_layers_ask_for_one(tmp_path, run, write):
    path = tmp_path / "site.gpkg"
    frame().to_file(path, layer="gates")
    gpd.GeoDataFrame(geometry=[shapely.LineString(XY)], crs=4326).to_file(path, layer="paths")
    assert_clean(tv.read_places(path))
    frame()[:2].to_file(path, layer="shops")
    with pytest.raises(tv.InputError, match="--layer: gates, shops"):
        tv.read_places(path)
    assert len(tv.read_places(path, layer="shops")) == 2
    both = run(
        "locate",
        path,
        "--to",
        path,
        "--layer",
        "gates",
        "--layer",
        "shops",
        "--speed",
        "2",
        "--json",
    )
    assert both.json["places"] == 5
    for source in (path, write("gates.csv", CLEAN)):
        assert "no layer 'typo'" in run("locate", source, "--layer", "typo", "--speed", "2").err


def test_only_the_points_of_a_drawing_are_places(tmp_path):
    gpd.GeoDataFrame(
        geometry=[*shapely.points(XY * 100), shapely.LineString([(0, 0), (1, 1)])], crs=3857
    ).to_file(tmp_path / "plan.dxf")
    places = tv.read_places(tmp_path / "plan.dxf")
    assert (places.xy, places.crs) == (pytest.approx(XY * 100), None)


def test_a_drawing_is_narrowed_by_layer_and_its_text_is_no_place(write):
    entities = [
        ("POINT", "gates", 1),
        ("POINT", "gates", 2),
        ("POINT", "posts", 3),
        ("TEXT", "gates", 9),
    ]
    body = "".join(
        f"0\n{kind}\n8\n{layer}\n10\n{x}\n20\n0\n" + "1\nTitle\n" * (kind == "TEXT")
        for kind, layer, x in entities
    )
    file = write("a.dxf", f"0\nSECTION\n2\nENTITIES\n{body}0\nENDSEC\n0\nEOF\n")
    assert (len(tv.read_places(file)), len(tv.read_places(file, layer="gates"))) == (3, 2)


@pytest.mark.parametrize(
    ("kind", "xy"),
    [("Feature", [8]), ("Feature", [8, None]), ("Feature", [8, "n/a"]), ("Feat", [8, 46])],
)
def test_a_geojson_feature_that_gdal_passes_over_is_an_error(write, kind, xy):
    features = [
        {"type": k, "geometry": {"type": "Point", "coordinates": at}}
        for k, at in (("Feature", [8, 47]), (kind, xy))
    ]
    with pytest.raises(tv.InputError, match=r"feature 2|1 of the 2"):
        tv.read_places(write("a.geojson", {"type": "FeatureCollection", "features": features}))


@pytest.mark.parametrize(
    "text",
    [
        "<kml><Placemark><Point><coordinates>8.5,abc</coordinates></Point></Placemark></kml>",
        '<gpx version="1.1"><wpt lat="47" lon="8"/><wpt lat="47"/></gpx>',
    ],
)
def test_a_broken_position_in_kml_or_gpx_is_an_error(write, text):
    with pytest.raises(tv.InputError, match="broken position"):
        tv.read_places(write("a.xml", text))
