"""Files as people really save them: each gives the clean result, or a message that names the cause."""

import io
import json
import math
import zipfile

import geopandas as gpd
import numpy as np
import openpyxl
import pandas as pd
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

import travelator as tv
from travelator.files import delimited, limits

NAMES = ["Süd", "Gare Éloi", "Nörd"]
XY = np.array([(8.5, 47.25), (8.525, 47.2625), (8.5125, 47.275)])
CLEAN = "name,lat,lon\nSüd,47.25,8.5\nGare Éloi,47.2625,8.525\nNörd,47.275,8.5125\n"


def assert_clean(places, names=NAMES, crs="EPSG:4326"):
    assert places.xy == pytest.approx(XY, abs=1e-9)
    assert places.crs == crs
    assert names is None or list(places.ids) == names


def warnings_of(places):
    return " ".join(tv.evaluate(places, []).warnings)


def frame():
    return gpd.GeoDataFrame({"name": NAMES}, geometry=shapely.points(XY), crs=4326)


def zipped(path, members):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace(",", ";"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " | "),
        CLEAN.replace("Gare Éloi", '"Gare Éloi"').replace(",", "   "),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", '","').replace("\n", '"\n"').replace(".", ",").join('""')[:-2],
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        "\ufeff" + CLEAN,
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Gates, by lat and lon\n\n" + CLEAN,
        "Exported,2024,\n# x, y or z; who knows\n" + CLEAN + "# the end\n",
        ",,,,\n" + "".join(f",{line},\n\n" for line in CLEAN.splitlines()),
        *(
            CLEAN.replace("lat,lon", header)
            for header in (
                "stop_lat,stop_lon",
                " LATITUDE , Longitude ",
                "Lat (deg N),Long [°E]",
                "Breite,Länge",
                "latitud,longitud",
                "gpsLat,gpsLng",
            )
        ),
        "name;geo\nSüd;47.25, 8.5\nGare Éloi;47.2625, 8.525\nNörd;47.275,8.5125\n",
        'name,lon_lat\nSüd,"(8.5, 47.25)"\nGare Éloi,"(8.525, 47.2625)"\nNörd,"(8.5125, 47.275)"\n',
        "name,the_geom\nSüd,POINT (8.5 47.25)\nGare Éloi,point(8.525 47.2625)\nNörd,POINT Z (8.5125 47.275 3)\n",
        "name,lat,lon\nSüd,47°15'N,8°30'00\"E\nGare Éloi,N 47 15 45,E 8 31 30\nNörd,47.275N,8:30:45\n",
        "name,y,x\nSüd,47°15'N,8°30'E\nGare Éloi,47°15.75'N,8°31.5'E\nNörd,47°16'30''N,8°30'45''E\n",
        "name,lat,lon,latitude,longitude\n"
        + "".join(f"{line},{line.partition(',')[2]}\n" for line in CLEAN.splitlines()[1:]),
    ],
)
def test_forms_of_delimited_text(write, text):
    assert_clean(tv.read_places(write("gates.csv", text)))


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850", "latin-1"])
def test_encodings(write, encoding):
    assert_clean(tv.read_places(write("gates.txt", CLEAN, encoding)))


def test_a_stray_byte_does_not_garble_the_rest(write):
    assert list(tv.read_places(write("a.csv", CLEAN.encode() + b"\xff,47.26,8.51\n")).ids) == [*NAMES, "\ufffd"]


def test_a_guessed_encoding_is_stated_and_can_be_overridden(write):
    file = write("stops.csv", "name,x,y\nŁódź,1,2\nŻary,3,4\n", "cp1250")
    assert "--encoding" in warnings_of(tv.read_places(file))
    assert list(tv.read_places(file, encoding="cp1250").ids) == ["Łódź", "Żary"]
    assert list(tv.read_places(write("ru.csv", "name,x,y\nВокзал,1,2\nПлощадь,3,4\n", "cp1251")).ids) == [
        "Вокзал",
        "Площадь",
    ]


@pytest.mark.parametrize(
    ("text", "xy"),
    [
        ("1 2\n3 4.5\n", [(1, 2), (3, 4.5)]),
        ("# x y\n1e0 2\n3 4.5\n", [(1, 2), (3, 4.5)]),
        ("1,0;2\n3;4,5\n", [(1, 2), (3, 4.5)]),
        ("A,1,2\nB,3,4.5\n", [(1, 2), (3, 4.5)]),
        ("1,5,6\n2,7,8\n3,9,9\n", [(5, 6), (7, 8), (9, 9)]),
        ("Y (m),X (m)\n2,1\n\u22124,3\n", [(1, 2), (3, -4)]),
        ("Hochwert;Rechtswert\n5.412.345,5;512.345\n5.412.000;511.000\n", [(512345, 5412345.5), (511000, 5412000)]),
        ('easting,northing\n"1,234.5","12,000"\n950,1\n', [(1234.5, 12000), (950, 1)]),
        ("x;y\n1 234,5;1'000\n2;3\n", [(1234.5, 1000), (2, 3)]),
        ('name,x,y\n5" pipe,1,2\n"open,3,4\nC,5,6\n', [(1, 2), (3, 4), (5, 6)]),
        ("n,x,y\nA,1,2\nB,3,4\nTotal,4,6\n", [(1, 2), (3, 4)]),
        ("n,x,y\nEsso,1,2\nShell,3,4\nTotal,5,1\n", [(1, 2), (3, 4), (5, 1)]),
        ("gate,x,y,note\nA,0,0\nB,9,0,far\nC,5,3", [(0, 0), (9, 0), (5, 3)]),
        ("x\ty\tn\n1.200\t950\t0,25\n", [(1200, 950)]),
        ("x,y\n0,0\n500,500\n", [(0, 0), (500, 500)]),
        ("x\n0\n0.4\n1\n", [0, 0.4, 1]),
        ("x\n0\n0,4\n1\n", [0, 0.4, 1]),
        ("3\n1\n", [3, 1]),
        ("gate,position\nA,3\nB,1\n", [3, 1]),
    ],
)
def test_plain_coordinates(write, text, xy):
    places = tv.read_places(write("places.csv", text))
    assert (places.xy.tolist(), places.crs) == (np.array(xy).tolist(), None)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("lat,lon\n", "no rows"),
        ("x,y\n1,2\n#N/A,#N/A\n", "row 3: column x holds '#N/A'"),
        ("x\n1\n#DIV/0!\n2\n", "row 3"),
        ("gate,x,y,note\nA,0,0,\nB,1,200,0,\nC,50,3,", "row 3: it has 5 fields"),
        ("x,y,x,y\n0,0,5,5\n100,0,7,7", "rival"),
        ("500,\n100,0\n50,30", "row 1: column 2 is empty"),
        ("a,b,c\n1,2,3\n", r"--x and --y.*a, b, c"),
        ("name,lat\nA,3\n", "--x and --y"),
        ("x,y,lat,lon\n1,2,50,4\n3,4,51,5\n", r"rival.*disagree.*--x and --y"),
        ("x,y\n1,2\n3,\n", r"bad\.csv, row 3: column y is empty.*--skip-invalid"),
        ("x,y\n1,2\nabc,4\n", "row 3: column x holds 'abc'"),
        ("x,y\n1,2\nNaN,NaN\n", "row 3: column x holds 'NaN'"),
        ("x,y\n1,2\n\n3,inf\n", "row 4: column y holds 'inf'"),
        ("x,y\n1,2\n1_0,2\n", "row 3"),
        ("name,x,y\nA,1,2\nB,2,1\nGate 3, 4,5,6\n", "row 4: it has 4 fields"),
        (CLEAN + "Nowhere,0,0\n", r"row 5: .*0,0.*--skip-invalid"),
        ("lat,lon\n103.9,1.4\n103.8,1.3\n", "swapped"),
        ("lat,lon\n5700000,500000\n5700100,500100\n", "projected.*--crs"),
        ("lat,lon\n8°30'E,47°15'N\n", "row 2: column lon"),
        ("x\ty\n1,234\t950\n", "--decimal"),
        ("x;y\n1.234;950\n", "--decimal"),
        ("wkt\nPOINT (1 2)\nPOINT (1\n", "row 3.*not WKT"),
        ("[" * 5000, "nested more than 100 deep"),
        ("<kml>" + "<a>" * 500, "nested more than 100 deep"),
        ('<!DOCTYPE kml [<!ENTITY a "b">]><kml/>', "entities"),
        ("wkt\n" + "GEOMETRYCOLLECTION(" * 500, "nested"),
        ('{"type": "FeatureCollection", "features": [', "cut short"),
        ("1," * 30_000, "limit of 20,000"),
    ],
)
def test_messages(write, text, message):
    with pytest.raises(tv.InputError, match=message):
        tv.read_places(write("bad.csv", text))


def test_missing_files_columns_and_values(write, tmp_path, monkeypatch):
    file = write("gates.csv", CLEAN)
    for source, options, message in [
        (tmp_path / "none.csv", {}, "no file"),
        (tmp_path, {}, "folder"),
        (file, {"x": "east", "y": "lat"}, "no column 'east'.*name, lat, lon"),
        (file, {"where": "name=West"}, "has name=West.*Süd"),
        (file, {"encoding": "ascii"}, "not ascii"),
    ]:
        with pytest.raises(tv.InputError, match=message):
            tv.read_places(source, **options)
    monkeypatch.setattr(limits, "MOST_BYTES", 10)
    with pytest.raises(tv.InputError, match="limit"):
        tv.read_places(file)


def test_skipped_and_dropped_rows_are_counted_and_named(write):
    places = tv.read_places(write("gates.csv", CLEAN + "Blank,,\nHalf,47.2,\nZero,0,0\n"), skip_invalid=True)
    assert_clean(places)
    assert all(text in warnings_of(places) for text in ("skipped 1 row (5)", "Dropped 1 row (6)", "Dropped 1 row (7)"))


def test_warnings_of_a_stray_place_and_of_degrees(write):
    assert "Typo (row 5)" in warnings_of(tv.read_places(write("a.csv", CLEAN + "Typo,48.25,8.5\n")))
    file = write("b.csv", CLEAN.replace("lat,lon", "y,x"))
    assert "--crs EPSG:4326" in warnings_of(tv.read_places(file))
    assert_clean(tv.read_places(file, crs="EPSG:4326"))


@pytest.mark.parametrize(
    ("text", "options", "warning"),
    [
        (CLEAN, {"x": "lat", "y": "lon"}, "against their names"),
        ("lat,ns,lon,ew\n51.48,N,0.01,W\n51.48,N,0.02,E\n", {}, "lon seems to run west"),
        ("x_ft,y_ft\n0,0\n9,0\n", {"unit": "m"}, "disagree about the unit"),
        ("lat_rad,lon_rad\n0.9,0.1\n", {}, "radians"),
        ('coordinates\n"[4.76, 52.3]"\n', {}, "latitude, longitude"),
        ("Meter\n1,5\n2,5\n30,25\n", {}, "--decimal ,"),
    ],
)
def test_a_doubtful_reading_is_warned_of(write, text, options, warning):
    assert warning in warnings_of(tv.read_places(write("a.csv", text), **options))


def test_flags_settle_a_doubtful_reading(write):
    assert tv.read_places(write("a.csv", "Meter\n1,5\n30,25\n"), decimal=",").xy.tolist() == [1.5, 30.25]
    assert tv.read_places(write("b.csv", 'position\n"10, 20"\n'), unit="m").xy.tolist() == [[10, 20]]


def test_a_links_columns_may_have_other_spellings_and_units(write):
    file = write("a.csv", 'wkt,Speed (km/h),oneway,delay_min\n"LINESTRING (0 0, 9 0)",9.648,yes,1\n')
    link = tv.evaluate(tv.Places([(0, 0), (9, 0)], unit="m"), file).links[0]
    assert (link.speed, link.one_way, link.delay) == (pytest.approx(2), True, 60)


def test_columns_by_flag_and_ids_as_typed(write):
    file = write("a.csv", "code,name,u,v,n\n007,東京,1,2,1\n7,東京,3,4,0.5\n")
    places = tv.read_places(file, x="u", y="V", weight="n")
    assert (list(places.ids), list(places.names), places.weights.tolist()) == (["007", "7"], ["東京"] * 2, [1, 0.5])
    assert tv.read_places(file, x="v").xy.tolist() == [2, 4]
    assert tv.read_places(write("b.csv", "x\ty\n1,234\t950\n"), decimal=".").xy.tolist() == [[1234, 950]]


def test_gtfs(tmp_path):
    stops = "stop_id,stop_name,stop_lat,stop_lon,location_type\n"
    stops += "01,A,47.25,8.5,\n02,B,47.2625,8.525,1\n03,C,47.275,8.5125,2\n04,D,,,3\n"
    feed = zipped(tmp_path / "feed.zip", {"agency.txt": "agency_id\n1\n", "stops.txt": stops})
    assert_clean(tv.read_places(feed), ["01", "02", "03"])
    assert list(tv.read_places(feed, where={"location_type": [1, 2]}).names) == ["B", "C"]


@pytest.mark.parametrize("suffix", ["geojson", "gpkg", "shp", "fgb", "kml", "gpx", "parquet"])
def test_gis_formats(tmp_path, suffix):
    path = tmp_path / f"gates.{suffix}"
    if suffix == "parquet":
        frame().to_parquet(path)
    else:
        frame().to_file(
            path, **{"fgb": {"SPATIAL_INDEX": "NO"}, "kml": {"driver": "KML"}, "gpx": {"driver": "GPX"}}.get(suffix, {})
        )
    assert_clean(tv.read_places(path))
    if suffix in ("shp", "kml"):
        archive = zipped(
            tmp_path / "packed.kmz", {f"in/{file.name}": file.read_bytes() for file in tmp_path.glob("gates.*")}
        )
        assert_clean(tv.read_places(archive))


def test_points_in_a_drawing(tmp_path):
    gpd.GeoDataFrame(geometry=[*shapely.points(XY * 100), shapely.LineString([(0, 0), (1, 1)])], crs=3857).to_file(
        tmp_path / "plan.dxf"
    )
    places = tv.read_places(tmp_path / "plan.dxf")
    assert (places.xy, places.crs) == (pytest.approx(XY * 100), None)


def test_several_layers_ask_for_one(tmp_path, run, write):
    path = tmp_path / "site.gpkg"
    frame().to_file(path, layer="gates")
    gpd.GeoDataFrame(geometry=[shapely.LineString(XY)], crs=4326).to_file(path, layer="paths")
    assert_clean(tv.read_places(path))
    frame()[:2].to_file(path, layer="shops")
    with pytest.raises(tv.InputError, match="--layer: gates, shops"):
        tv.read_places(path)
    assert len(tv.read_places(path, layer="shops")) == 2
    both = run("locate", path, "--to", path, "--layer", "gates", "--layer", "shops", "--speed", "2", "--json")
    assert both.json["places"] == 5
    for source in (path, write("gates.csv", CLEAN)):
        assert "no layer 'typo'" in run("locate", source, "--layer", "typo", "--speed", "2").err


def test_places_and_trips_in_one_workbook(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "a.xlsx") as book:
        pd.DataFrame({"from": ["A"], "to": ["B"]}).to_excel(book, sheet_name="Trips", index=False)
        pd.read_csv(io.StringIO(ZONES)).to_excel(book, sheet_name="Zones", index=False)
    assert tv.diameter(tv.read_trips(path, path)).time == 5


def test_a_drawings_layers_and_text(write):
    entities = [("POINT", "gates", 1), ("POINT", "gates", 2), ("POINT", "posts", 3), ("TEXT", "gates", 9)]
    body = "".join(
        f"0\n{kind}\n8\n{layer}\n10\n{x}\n20\n0\n" + "1\nTitle\n" * (kind == "TEXT") for kind, layer, x in entities
    )
    file = write("a.dxf", f"0\nSECTION\n2\nENTITIES\n{body}0\nENDSEC\n0\nEOF\n")
    assert (len(tv.read_places(file)), len(tv.read_places(file, layer="gates"))) == (3, 2)


def test_tables_and_arrays(tmp_path):
    table = pd.read_csv(io.StringIO(CLEAN))
    table.to_parquet(tmp_path / "gates.parquet")
    np.save(tmp_path / "gates.npy", XY)
    book = openpyxl.Workbook()
    book.active.append(["Position of each gate"])
    sheet = book.create_sheet("Gates")
    for row in (["Gates"], [], [None, *table.columns], *([None, *row] for row in table.to_numpy().tolist())):
        sheet.append(row)
    book.save(tmp_path / "gates.xlsx")
    for source in (
        table,
        table.set_index("name"),
        frame(),
        tmp_path / "gates.parquet",
        tmp_path / "gates.xlsx",
        io.StringIO(CLEAN),
    ):
        assert_clean(tv.read_places(source))
    assert_clean(tv.read_places(frame().geometry), None)
    assert_clean(tv.read_places(tmp_path / "gates.npy", crs=4326), None)
    assert tv.diameter(pd.DataFrame([(0, 0), (3, 4)], columns=["u", "v"])).time == 5


def test_polygons_multipoints_heights_and_empty_geometries():
    bent = shapely.Polygon([(0, 0), (9, 0), (9, 1), (1, 1), (1, 9), (0, 9)])
    shapes = [
        shapely.box(0, 0, 2, 4),
        bent,
        shapely.MultiPoint([(5, 5), (6, 6)]),
        shapely.Point(7, 7, 3),
        None,
        shapely.Point(),
    ]
    places = tv.read_places(gpd.GeoSeries(shapes))
    assert places.xy[[0, 2, 3, 4]].tolist() == [[1, 2], [5, 5], [6, 6], [7, 7]]
    assert bent.contains(shapely.Point(places.xy[1]))
    assert all(text in warnings_of(places) for text in ("2 polygons", "multipoint", "(Z)", "skipped 2 rows (4, 5)"))


@pytest.mark.parametrize(
    ("kind", "xy"), [("Feature", [8]), ("Feature", [8, None]), ("Feature", [8, "n/a"]), ("Feat", [8, 46])]
)
def test_a_geojson_feature_that_gdal_passes_over_is_an_error(write, kind, xy):
    features = [
        {"type": k, "geometry": {"type": "Point", "coordinates": at}} for k, at in (("Feature", [8, 47]), (kind, xy))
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


def test_openstreetmap(write):
    nodes = [
        {"type": "node", "id": k, "lon": x, "lat": y, "tags": {"aeroway": "gate", "ref": NAMES[k]}}
        for k, (x, y) in enumerate(XY.tolist())
    ]
    ring = [{"lon": x, "lat": y} for x, y in [(8.4, 47.2), (8.6, 47.2), (8.6, 47.3), (8.4, 47.3), (8.4, 47.2)]]
    members = [{"type": "way", "ref": k, "geometry": part} for k, part in enumerate((ring[:3], ring[2:]))]
    hall = {"type": "relation", "id": 9, "members": members, "tags": {"type": "multipolygon", "aeroway": "terminal"}}
    file = write("a.json", {"elements": [*nodes, hall]})
    assert_clean(tv.read_places(file, where="aeroway=gate"))
    assert tv.read_places(file, where="aeroway=terminal").xy[0] == pytest.approx((8.5, 47.25))
    xml = "".join(
        f'<node id="{k}" lon="{x}" lat="{y}"><tag k="ref" v="{NAMES[k]}"/></node>' for k, (x, y) in enumerate(XY)
    )
    xml += '<node id="7" lon="8" lat="47"/><way id="1"><nd ref="0"/><nd ref="7"/><tag k="highway" v="path"/></way>'
    assert_clean(tv.read_places(write("a.osm", f'<?xml version="1.0"?><osm>{xml}</osm>')))


TSP = "NAME : made up\nDIMENSION: 2\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION \n 1 1.0e1 20.30\n2 3 4\nEOF\n"


def test_tsplib(write):
    assert tv.read_places(write("a.tsp", TSP)).xy.tolist() == [[10, 20.3], [3, 4]]
    assert tv.read_places(write("b.tsp", TSP.replace("EUC_2D", "GEO"))).xy[0] == pytest.approx((20.5, 10))
    with pytest.raises(tv.InputError, match="cut short"):
        tv.read_places(write("c.tsp", TSP.replace("2 3 4\n", "")))


@pytest.mark.parametrize(
    "change",
    [str, lambda text: text.replace(",", ";").replace(".", ","), lambda text: "Title\n\n" + text.replace("\n", "\r\n")],
)
@pytest.mark.parametrize("last", ["", "Ärger,,\n\n", f"{'long ' * 40},1.5,2.5\n", "Bad,abc,1\n", "Wide,1,2,3\n"])
def test_a_large_file_is_read_as_a_small_one_is(write, monkeypatch, change, last):
    file = write("a.csv", change("id,x,y\n" + "".join(f"{k:05},{k}.25,{k % 7}.5\n" for k in range(6000)) + last))

    def outcome():
        try:
            places = tv.read_places(file)
        except tv.InputError as error:
            return str(error)
        return places.xy.tolist(), list(places.ids), warnings_of(places)

    slow = outcome()
    monkeypatch.setattr(delimited, "LARGE", 0)
    assert outcome() == slow


def test_ids_that_start_like_comments(write):
    trips = tv.read_trips(write("a.csv", "from,to\n#1,#2\n# the end\n"), tv.Places([0, 7], ids=["#1", "#2"]))
    assert tv.diameter(trips).time == 7


def test_places_named_like_columns_are_not_a_header(write):
    places = tv.Places([(0, 0), (3, 4)], ids=["home", "work"])
    assert tv.read_trips(
        write("a.csv", "from,to,n\nhome,work,5\nwork,home,2\n"), places, weight="n"
    ).weights.tolist() == [5, 2]


def test_a_large_file_with_doubtful_marks_asks_too(write, monkeypatch):
    monkeypatch.setattr(delimited, "LARGE", 0)
    with pytest.raises(tv.InputError, match="--decimal"):
        tv.read_places(write("a.csv", "x;y\n" + "1.234;950\n" * 100))


ZONES = "code,name,x,y\n01,A,0,0\n1,B,3,4\n2,C,6,8\n"


@pytest.mark.parametrize(
    "header",
    [
        "origin_x,origin_y,destination_x,destination_y\n",
        "x1,y1,x2,y2\n",
        "ox,oy,dx,dy\n",
        "From X,From Y,To X,To Y\n",
        "",
    ],
)
def test_trips_by_coordinates(write, header):
    trips = tv.read_trips(write("trips.csv", header + "0,0,3,4\n1,1,7,9\n"))
    assert (trips.origins.xy.tolist(), trips.destinations.xy.tolist()) == ([[0, 0], [1, 1]], [[3, 4], [7, 9]])


def test_other_forms_of_trips_by_coordinates(write):
    taxis = tv.read_trips(
        write("a.csv", "dropoff_latitude,dropoff_longitude,pickup_latitude,pickup_longitude\n47.26,8.52,47.25,8.5\n")
    )
    assert (taxis.origins.xy.tolist(), taxis.origins.crs) == ([[8.5, 47.25]], "EPSG:4326")
    file = write("b.csv", "p,q,r,s\n0,0,3,4\n")
    assert tv.diameter(tv.read_trips(file, origin="p,q", destination="r,s")).time == 5
    assert tv.diameter(tv.read_trips(file, origin="p", destination="s")).time == 4
    assert tv.diameter(tv.read_trips(write("c.csv", "origin_x,destination_x\n1,8\n"))).time == 7
    assert tv.diameter(tv.read_trips(gpd.GeoSeries([shapely.LineString([(0, 0), (3, 4)])]))).time == 5
    for text, message in [
        ("p,q,r,s\n0,0,3,4\n", "--origin"),
        ("origin,dest\n1,2\n", "file of places"),
        ("x1,y1,x2,y2\n1,2,,\n", "x2 is empty"),
    ]:
        with pytest.raises(tv.InputError, match=message):
            tv.read_trips(write("d.csv", text))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("origin,dest,n\n01,1,2\n01,2,5\n01,1,1\n", {"weight": "n"}),
        ("from,to\n" + "A,B\n" * 3 + "A,C\n" * 5, {}),
        ("u,v,n\n01,1,3\n01,2,5\n", {"weight": "n", "origin": "u", "destination": "v", "id": "code"}),
        (",A,B,C\nB,0,,0\nA,0,3,5\nC,0,0,0\n", {}),
        (",A,B,C,Total\nA,-,3,5,8\nB,0,-,0,0\nC,0,0,-,0\nTotal,0,3,5,8\n", {}),
        ("zone,01,1,2\n01,0,3,5\n1,0,0,0\n2,0,0,0\n", {}),
    ],
)
def test_trips_by_id_add_up(write, text, options):
    trips = tv.read_trips(write("trips.csv", text), write("zones.csv", ZONES), **options)
    assert (trips.destinations.xy.tolist(), trips.weights.tolist()) == ([[3, 4], [6, 8]], [3, 5])


@pytest.mark.parametrize(
    ("row", "extra", "message"),
    [
        ("01,9,1", "", "unknown places.*'9'"),
        ("01,2,1", "2,D,9,9\n", "repeated.*'2'"),
        ("01,2,-1", "", "weight in column n is '-1'"),
    ],
)
def test_bad_trips(write, row, extra, message):
    files = write("trips.csv", f"origin,dest,n\n01,1,1\n{row}\n"), write("zones.csv", ZONES + extra)
    with pytest.raises(tv.InputError, match=f"row 3: .*{message}.*--skip-invalid"):
        tv.read_trips(*files, weight="n")
    plan = tv.evaluate(tv.read_trips(*files, weight="n", skip_invalid=True), [])
    assert (plan.time, "Dropped 1 row (3)" in plan.warnings[0]) == (5, True)


OSM = json.dumps(
    {"elements": [{"type": "node", "id": 1, "lat": 1, "lon": 2}, {"type": "way", "id": 2, "nodes": [1, 1]}]}
)
PIECES = [
    *',;\t|" \n\r#.-°0123456789eNSxy\0',
    "lat",
    "lon",
    "POINT (",
    ")",
    "sep=",
    "inf",
    "1e999",
    "{",
    "]",
    "<",
    "null",
]


@st.composite
def damaged(draw):
    data = bytearray(
        draw(
            st.sampled_from([CLEAN, TSP, OSM, ZONES, '<osm><node id="1" lat="1" lon="2"/></osm>', "1 2\n3 4\n"])
        ).encode()
    )
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(data)))
        data[start : start + draw(st.integers(0, 6))] = draw(st.sampled_from(PIECES)).encode()
    return bytes(data)


@settings(max_examples=20 * settings.default.max_examples)
@given(
    st.binary(max_size=200)
    | st.lists(st.sampled_from(PIECES), max_size=40).map(lambda parts: "".join(parts).encode())
    | damaged()
)
def test_arbitrary_bytes_give_places_or_an_input_error(data):
    readers = tv.read_places, tv.read_trips, lambda file: tv.read_trips(file, io.StringIO(ZONES))
    for read in readers:
        try:
            found = read(io.BytesIO(data))
        except tv.InputError:
            continue
        assert math.isfinite(getattr(found, "origins", found).xy.sum())
