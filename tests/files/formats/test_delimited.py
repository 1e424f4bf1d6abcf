"""Delimited text, as people really save it."""

import numpy as np
import pytest
from made_up_files import CLEAN, assert_clean

import travelator as tv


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
        "name,the_geom\nSüd,POINT (8.5 47.25)\n"
        "Gare Éloi,point(8.525 47.2625)\nNörd,POINT Z (8.5125 47.275 3)\n",
        "name,lat,lon\nSüd,47°15'N,8°30'00\"E\n"
        "Gare Éloi,N 47 15 45,E 8 31 30\nNörd,47.275N,8:30:45\n",
        "name,y,x\nSüd,47°15'N,8°30'E\n"
        "Gare Éloi,47°15.75'N,8°31.5'E\nNörd,47°16'30''N,8°30'45''E\n",
        "name,lat,lon,latitude,longitude\n"
        + "".join(f"{line},{line.partition(',')[2]}\n" for line in CLEAN.splitlines()[1:]),
    ],
)
def test_every_form_gives_the_clean_places(write, text):
    assert_clean(tv.read_places(write("gates.csv", text)))


@pytest.mark.parametrize(
    ("text", "xy"),
    [
        ("1 2\n3 4.5\n", [(1, 2), (3, 4.5)]),
        ("# x y\n1e0 2\n3 4.5\n", [(1, 2), (3, 4.5)]),
        ("1,0;2\n3;4,5\n", [(1, 2), (3, 4.5)]),
        ("A,1,2\nB,3,4.5\n", [(1, 2), (3, 4.5)]),
        ("1,5,6\n2,7,8\n3,9,9\n", [(5, 6), (7, 8), (9, 9)]),
        ("Y (m),X (m)\n2,1\n\u22124,3\n", [(1, 2), (3, -4)]),
        (
            "Hochwert;Rechtswert\n5.412.345,5;512.345\n5.412.000;511.000\n",
            [(512345, 5412345.5), (511000, 5412000)],
        ),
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
def test_plain_coordinates_are_found_with_or_without_a_header(write, text, xy):
    places = tv.read_places(write("places.csv", text))
    assert (places.xy.tolist(), places.crs) == (np.array(xy).tolist(), None)


def test_ids_that_start_like_comments_are_data(write):
    trips = tv.read_trips(
        write("a.csv", "from,to\n#1,#2\n# the end\n"), tv.Places([0, 7], ids=["#1", "#2"])
    )
    assert tv.diameter(trips).time == 7


def test_places_named_like_columns_are_not_a_header(write):
    places = tv.Places([(0, 0), (3, 4)], ids=["home", "work"])
    assert tv.read_trips(
        write("a.csv", "from,to,n\nhome,work,5\nwork,home,2\n"), places, weight="n"
    ).weights.tolist() == [5, 2]


def test_naming_the_decimal_mark_answers_the_warning_about_it(write):
    file = write("a.csv", "Meter\n12,5\n13,2\n")
    assert tv.evaluate(tv.read_places(file), []).warnings
    assert not tv.evaluate(tv.read_places(file, decimal="."), []).warnings
