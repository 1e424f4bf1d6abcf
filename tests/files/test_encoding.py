"""Bytes to text."""

import pytest
from checks import warnings_of
from made_up_files import CLEAN, NAMES, assert_clean

import travelator as tv


@pytest.mark.parametrize(
    "encoding", ["utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850", "latin-1"]
)
def test_the_usual_encodings_are_read_unasked(write, encoding):
    assert_clean(tv.read_places(write("gates.txt", CLEAN, encoding)))


def test_a_stray_byte_does_not_garble_the_rest(write):
    assert list(tv.read_places(write("a.csv", CLEAN.encode() + b"\xff,47.26,8.51\n")).ids) == [
        *NAMES,
        "\ufffd",
    ]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp850", ["München", "Köln Süd", "Gießen"]),
        ("cp1252", ["München", "Köln Süd", "Gießen"]),
        ("cp1251", ["Вокзал", "Площадь"]),
    ],
)
def test_a_code_page_is_told_from_the_others_and_the_guess_is_stated(
    write, monkeypatch, encoding, names
):
    monkeypatch.setattr("travelator.files.encoding._FALLBACK_CODE_PAGE", "ascii")
    text = "name,x,y\n" + "".join(f"{name},1,2\n" for name in names)
    places = tv.read_places(write("stops.csv", text, encoding))
    assert list(places.ids) == names
    assert f"read as {encoding}. If names look wrong, pass --encoding" in warnings_of(places)


def test_a_given_encoding_overrides_the_guess(write):
    places = tv.read_places(
        write("a.csv", "name,x,y\nŁódź,1,2\nŻary,3,4\n", "cp1250"), encoding="cp1250"
    )
    assert (list(places.ids), warnings_of(places)) == (["Łódź", "Żary"], "")


def test_xml_is_read_in_the_encoding_that_it_declares(write):
    node = '<node id="1" lat="1" lon="2"><tag k="name" v="Łódź"/></node>'
    file = write("a.osm", f'<?xml version="1.0" encoding="cp1250"?><osm>{node}</osm>', "cp1250")
    assert list(tv.read_places(file).ids) == ["Łódź"]
