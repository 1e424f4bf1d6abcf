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


def test_the_column_of_levels_is_neither_a_coordinate_nor_the_ids_unless_that_is_asked_for(write):
    assert tv.read_floors(write("a.csv", "3,0\n8,1\n"), "2").places.xy.tolist() == [3, 8]
    file = write("b.csv", "x,y,storey\n0,0,G\n6,8,M\n")
    assert tv.read_floors(file, "storey").places.ids is None
    assert list(tv.read_floors(file, "storey", id="Storey").places.ids) == ["G", "M"]


def test_the_column_of_weights_is_not_the_ids_however_it_is_spelt(write):
    assert tv.read_places(write("a.csv", "ID,x,y\n5,0,0\n7,3,4\n"), weight="id").ids is None
