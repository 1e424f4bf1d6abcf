"""The formats that GDAL reads."""

import sqlite3
import warnings
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import geopandas as gpd
import pandas as pd
import pytest
import shapely
from checks import warnings_of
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


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "fgb", "geojson", "zip"])
@pytest.mark.parametrize("name", ["new!gates", "a;b", "a}b", "~gates", "a?b#c"])
def test_a_path_may_hold_any_character(tmp_path, monkeypatch, suffix, name):
    monkeypatch.chdir(tmp_path)
    unsorted = {"SPATIAL_INDEX": "NO"} if suffix == "fgb" else {}
    frame().to_file(f"clean.{suffix.replace('zip', 'shp')}", **unsorted)
    if suffix == "zip":
        zipped("clean.zip", {f.name: f.read_bytes() for f in tmp_path.glob("clean.*")})
    for file in tmp_path.glob("clean.*"):
        file.rename(name + file.suffix)
    frame()[:1].to_file(f"gates.{suffix.replace('zip', 'shp')}")  # a decoy
    assert_clean(tv.read_places(f"{name}.{suffix}"))


def test_a_linked_shapefile_finds_its_companions(tmp_path):
    (tmp_path / "real").mkdir()
    frame().to_file(tmp_path / "real/gates.shp")
    (tmp_path / "link.shp").symlink_to(tmp_path / "real/gates.shp")
    assert_clean(tv.read_places(tmp_path / "link.shp"))


@pytest.mark.parametrize("part", ["shp", "shx", "dbf"])
def test_a_shapefile_that_is_cut_short_is_an_error(tmp_path, part):
    frame().to_file(tmp_path / "a.shp")
    file = tmp_path / f"a.{part}"
    file.write_bytes(file.read_bytes()[:-9])
    with pytest.raises(tv.InputError, match=f"a.{part} is cut short"):
        tv.read_places(tmp_path / "a.shp")


@pytest.mark.parametrize(("has_cpg", "given"), [(True, None), (False, "cp1251"), (False, None)])
def test_a_shapefiles_text_is_in_its_own_encoding_or_the_users_or_a_guess(tmp_path, has_cpg, given):
    names = ["Москва", "Санкт-Петербург", "Нижний Новгород"]
    frame().assign(name=names).to_file(tmp_path / "a.shp", encoding="cp1251")
    if not has_cpg:
        (tmp_path / "a.cpg").unlink()
    places = tv.read_places(tmp_path / "a.shp", encoding=given)
    assert list(places.ids) == names
    assert ("--encoding" in warnings_of(places)) == (not has_cpg and not given)


def test_a_zip_from_a_stream_gives_a_layer_in_a_subfolder(tmp_path):
    frame().to_file(tmp_path / "gates.shp")
    frame()[:1].to_file(tmp_path / "shops.shp")
    members = {f"data/{file.name}": file.read_bytes() for file in tmp_path.iterdir()}
    with zipped(tmp_path / "a.zip", members).open("rb") as stream:
        assert_clean(tv.read_places(stream, layer="gates"))


@pytest.mark.parametrize("suffix", ["gpkg", "geojson", "parquet"])
def test_a_large_integer_beside_a_null_is_exact(tmp_path, suffix):
    ids = [2**60 + 1, None, 2**60 + 3]
    gates = frame().drop(columns="name").assign(code=pd.array(ids, dtype="Int64"))
    path = tmp_path / f"a.{suffix}"
    gates.to_parquet(path) if suffix == "parquet" else gates.to_file(path)
    assert list(tv.read_places(path).ids) == [str(ids[0]), "", str(ids[2])]


def test_a_geopackage_that_is_open_elsewhere_is_read_whole_and_not_saved_over(tmp_path):
    path = tmp_path / "a.gpkg"
    frame().to_file(path, layer="gates")
    with closing(sqlite3.connect(path)) as other:
        other.execute("PRAGMA journal_mode = WAL")
        other.execute("DELETE FROM gates WHERE fid = 3")
        other.commit()
        assert len(tv.read_places(path)) == 2
        with pytest.raises(tv.InputError, match="open in another program"):
            tv.evaluate(XY).save(path)
    tv.evaluate(XY).save(path)
    assert len(tv.read_places(path, layer="places")) == 3


@pytest.mark.parametrize("name", ["a.dxf", "a.geojson", "a.kml", "a.gpkg", "a.shp"])
@pytest.mark.parametrize(
    "text",
    [
        '<OGRVRTDataSource><OGRVRTLayer name="gates"><SrcDataSource>OTHER</SrcDataSource>'
        "</OGRVRTLayer><!-- SECTION --></OGRVRTDataSource>",
        '{"type": "gdal_streamed_alg", "command_line": "gdal vector pipeline read OTHER", '
        '"features": [{}, {}, {}]}',
    ],
    ids=["vrt", "pipeline"],
)
def test_a_file_that_points_to_another_is_never_followed(write, tmp_path, name, text):
    frame().to_file(other := tmp_path / "gates.gpkg")
    with pytest.raises(tv.InputError):
        tv.read_places(write(name, text.replace("OTHER", str(other))))


def test_a_database_that_points_to_another_file_is_refused(tmp_path):
    frame().to_file(path := tmp_path / "a.gpkg")
    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA writable_schema = ON")
        sql = "CREATE VIRTUAL TABLE other USING VirtualOGR('gates.shp')"
        database.execute(
            "INSERT INTO sqlite_master VALUES ('table', 'other', 'other', 0, ?)", [sql]
        )
        database.commit()
    with pytest.raises(tv.InputError, match="never followed"):
        tv.read_places(path)


def test_reading_on_threads_leaves_the_warning_filters_as_they_were(tmp_path):
    frame().to_file(path := tmp_path / "a.gpkg")
    tv.read_places(path)
    before = list(warnings.filters)
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(tv.read_places, [path] * 40))
    assert warnings.filters == before


@pytest.mark.parametrize(
    ("encoding", "cpg"),
    [("utf-8", "65001"), ("cp1250", "ANSI 1250"), ("iso8859-2", "88592"), ("cp1250", "UTF-8")],
)
def test_a_code_page_has_many_spellings_and_may_be_wrong(tmp_path, encoding, cpg):
    names = ["Łódź", "Wrocław Główny", "Częstochowa"]
    frame().assign(name=names).to_file(tmp_path / "a.shp", encoding=encoding)
    (tmp_path / "a.cpg").write_text(cpg)
    assert list(tv.read_places(tmp_path / "a.shp").ids) == names
