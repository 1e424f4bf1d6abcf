"""No row is left out without a word."""

import pytest
from checks import warnings_of
from made_up_files import CLEAN, assert_clean

import travelator as tv


def test_skipped_and_dropped_rows_are_counted_and_named(write):
    places = tv.read_places(
        write("gates.csv", CLEAN + "Blank,,\nHalf,47.2,\nZero,0,0\n"), skip_invalid=True
    )
    assert_clean(places)
    assert all(
        text in warnings_of(places)
        for text in ("skipped 1 row (5)", "Dropped 1 row (6)", "Dropped 1 row (7)")
    )


def test_the_last_rows_are_not_dropped_even_if_that_is_asked_for(write):
    with pytest.raises(
        tv.InputError, match=r"row 2: .* In all there are 2 rows \(2, 3\) like it\.$"
    ):
        tv.read_places(write("a.csv", "x,y\n1,?\n2,?\n"), skip_invalid=True)


def test_places_with_no_ids_go_by_the_rows_that_they_had(write):
    places = tv.read_places(write("a.csv", "x,y\n0,0\n1,?\n3,4\n"), skip_invalid=True)
    assert list(places.ids) == [0, 2]


def test_a_row_whose_id_starts_like_a_comment_is_not_dropped_in_silence(write):
    places = tv.read_places(write("a.csv", "gate,x,y\n#1,0,0\n#2,,\n#3,5,5\n# the end\n"))
    assert warnings_of(places) == "a.csv: skipped 1 row (3) with no coordinates."
    assert warnings_of(tv.read_places(write("b.csv", "gate,x,y\nA,0,0\n# the end,,\n"))) == ""


@pytest.mark.parametrize("as_large", [False, True])
def test_a_first_row_that_could_be_a_place_or_a_title_is_warned_of(write, monkeypatch, as_large):
    if as_large:
        monkeypatch.setattr("travelator.files.formats.large_delimited.FEWEST_BYTES", 0)
    rows = "".join(f"{k},{k % 7}\n" for k in range(100))
    assert "row 1 was taken for a title" in warnings_of(
        tv.read_places(write("a.csv", f"A,\n{rows}"))
    )
    assert warnings_of(tv.read_places(write("b.csv", f"Gates,\nx,y\n{rows}"))) == ""
