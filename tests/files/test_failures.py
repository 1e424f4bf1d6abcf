"""Files that cannot be read. Each gives a message that names the cause."""

import io
import json
from xml.parsers import expat
from zipfile import BadZipFile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from made_up import PAIR, WALKWAY
from made_up_files import CLEAN, TSP, ZONES
from pyogrio.errors import DataSourceError

import travelator as tv
from travelator.files import limits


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
def test_a_bad_file_is_told_its_cause(write, text, message):
    with pytest.raises(tv.InputError, match=message):
        tv.read_places(write("bad.csv", text))


def test_what_is_missing_is_named(write, tmp_path, monkeypatch):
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


def test_a_saved_plan_is_not_taken_for_other_input(write):
    file = write("plan.json", tv.locate(PAIR, WALKWAY).to_dict())
    for read in (tv.read_places, tv.read_trips):
        with pytest.raises(tv.InputError, match=r"is a saved plan.*--links"):
            read(file)


OSM = json.dumps(
    {
        "elements": [
            {"type": "node", "id": 1, "lat": 1, "lon": 2},
            {"type": "way", "id": 2, "nodes": [1, 1]},
        ]
    }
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
            st.sampled_from(
                [CLEAN, TSP, OSM, ZONES, '<osm><node id="1" lat="1" lon="2"/></osm>', "1 2\n3 4\n"]
            )
        ).encode()
    )
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(data)))
        data[start : start + draw(st.integers(0, 6))] = draw(st.sampled_from(PIECES)).encode()
    return bytes(data)


# The parsers' own verdicts on broken syntax. Any other cause would be a fault of ours.
PARSER_ERRORS = (json.JSONDecodeError, expat.ExpatError, DataSourceError, BadZipFile, EOFError)


def read_trips_by_id(file):
    return tv.read_trips(file, io.StringIO(ZONES))


@pytest.mark.parametrize("read", [tv.read_places, tv.read_trips, read_trips_by_id])
def test_arbitrary_bytes_give_finite_places_or_an_error_that_we_meant(read):
    outcomes = set()

    @settings(max_examples=20 * settings.default.max_examples)
    @given(
        st.binary(max_size=200)
        | st.lists(st.sampled_from(PIECES), max_size=40).map(lambda parts: "".join(parts).encode())
        | damaged()
    )
    def check(data):
        try:
            found = read(io.BytesIO(data))
        except tv.InputError as error:
            outcomes.add("refused")
            if not isinstance(error.__cause__, (type(None), *PARSER_ERRORS)):
                raise
        else:
            outcomes.add("read")
            assert np.isfinite(getattr(found, "origins", found).xy).all()

    check()
    assert outcomes == {"read", "refused"}
