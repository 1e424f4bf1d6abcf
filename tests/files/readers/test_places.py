"""Reading places."""

from checks import warnings_of
from made_up_files import CLEAN

import travelator as tv


def test_columns_are_chosen_by_flag_and_ids_stay_as_typed(write):
    file = write("a.csv", "code,name,u,v,n\n007,東京,1,2,1\n7,東京,3,4,0.5\n")
    places = tv.read_places(file, x="u", y="V", weight="n")
    assert (list(places.ids), list(places.names), places.weights.tolist()) == (
        ["007", "7"],
        ["東京"] * 2,
        [1, 0.5],
    )
    assert tv.read_places(file, x="v").xy.tolist() == [2, 4]
    assert tv.read_places(write("b.csv", "x\ty\n1,234\t950\n"), decimal=".").xy.tolist() == [
        [1234, 950]
    ]


def test_a_stray_place_is_named(write):
    assert "Typo (row 5)" in warnings_of(tv.read_places(write("a.csv", CLEAN + "Typo,48.25,8.5\n")))
    assert warnings_of(tv.read_places(write("a.csv", CLEAN + "Near,47.29,8.5\n"))) == ""


def test_the_source_says_how_the_file_was_read(write):
    places = tv.read_places(write("a.csv", "gate,x,n\nA,0,1\nB,9,2\n"), weight="n", unit="ft")
    how = "column x; in ft on a line; named by gate; weighted by n"
    assert repr(places) == f"<Places: 2 places from a.csv ({how})>"
