"""Single cells."""

import pytest

from travelator.files.cells import decimal_evidence, is_value, parse_angle, parse_number


@pytest.mark.parametrize(
    ("text", "decimal", "number"),
    [
        ("1,234", ".", 1234),
        ("1,234", ",", 1.234),
        ("1,5", ".", 1.5),
        ("1.234.567", ".", 1234567),
        ("\u22121 234,5", ".", -1234.5),
        ("1,2,3", ".", None),
        ("nan", ".", None),
    ],
)
def test_the_decimal_mark_settles_only_what_is_in_doubt(text, decimal, number):
    assert parse_number(text, decimal) == number


@pytest.mark.parametrize(
    ("text", "angle"),
    [
        ("33°52'30\"S", (-33.875, "y")),
        ("w 70 30", (-70.5, "x")),
        ("-0°30'", (-0.5, "")),
        ("48d51m36s", (48.86, "")),
        ("-5°N", None),
        ("5°61'", None),
        ("5°1'61\"", None),
        ("5.5°30'", None),
        ("5°1.5'30\"", None),
    ],
)
def test_angles_have_their_sign_and_axis_and_nonsense_is_none(text, angle):
    assert parse_angle(text) == (angle and (pytest.approx(angle[0]), angle[1]))


def test_a_mark_is_proven_by_a_cell_that_can_be_read_one_way_only():
    assert decimal_evidence(["1,234", "12"]) == (set(), "1,234", True)
    assert decimal_evidence(["1,5", "A.1"]) == ({","}, None, False)
    assert decimal_evidence(["1,234,567"]).proven == {"."}


def test_numbers_angles_pairs_and_shapes_are_values_and_names_are_not():
    assert all(map(is_value, [3, "1,5", "47°N", "1; 2", "POINT EMPTY"]))
    assert not any(map(is_value, [None, "lat", "x1", "Gate 12"]))
