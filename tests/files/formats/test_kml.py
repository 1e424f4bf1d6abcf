"""KML and GPX."""

import pytest
from checks import warnings_of

import travelator as tv


def point(position, more=""):
    return f"<Placemark>{more}<Point><coordinates>{position}</coordinates></Point></Placemark>"


def kml(*parts):
    return (
        f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{"".join(parts)}</Document></kml>'
    )


def test_all_folders_are_read_unless_one_is_asked_for(write):
    folders = [
        f"<Folder><name>{name}</name>{point('8,47') * n}</Folder>"
        for name, n in (("A", 1), ("B", 2))
    ]
    file = write("a.kml", kml(*folders, point("8,47")))
    counts = [
        len(tv.read_places(file, **options))
        for options in ({}, {"layer": "B"}, {"where": "folder=A"})
    ]
    assert counts == [4, 2, 1]


def test_a_field_named_id_keeps_its_name(write):
    data = '<ExtendedData><Data name="id"><value>007</value></Data></ExtendedData>'
    assert list(tv.read_places(write("a.kml", kml(point("8,47", data))), id="id").ids) == ["007"]


def test_a_comment_is_not_checked_and_spaces_are_allowed(write):
    file = write("a.kml", kml(point(" 8, 47 "), f"<!-- {point('x')} -->"))
    assert tv.read_places(file).xy.tolist() == [[8, 47]]
    gpx = '<gpx version="1.1"><wpt lat="47" lon="8"/><!-- <wpt lat="x"/> --></gpx>'
    assert tv.read_places(write("a.gpx", gpx)).xy.tolist() == [[8, 47]]


@pytest.mark.parametrize(
    "text",
    [
        kml(point("8,2,47,1")),
        kml(point("8,nan")),
        kml(point("8,47 8,x 9,47").replace("Point", "LineString")),
        '<gpx version="1.1"><wpt lat="47,5" lon="8"/></gpx>',
    ],
)
def test_a_position_that_gdal_would_misread_is_an_error(write, text):
    with pytest.raises(tv.InputError, match="broken position"):
        tv.read_places(write("a.xml", text))


def test_a_network_link_is_never_followed(write):
    other = write("other.kml", kml(point("9,48")))
    link = f"<NetworkLink><Link><href>{other}</href></Link></NetworkLink>"
    places = tv.read_places(write("a.kml", kml(point("8,47"), link)))
    assert len(places) == 1
    assert "never followed" in warnings_of(places)


def test_a_prefix_need_not_be_declared(write):
    assert len(tv.read_places(write("a.kml", kml("<atom:author/>", point("8,47"))))) == 1
