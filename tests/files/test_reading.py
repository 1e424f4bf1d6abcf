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
