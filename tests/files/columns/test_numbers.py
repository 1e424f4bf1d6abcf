"""What a comma or a point in a number is taken to mean."""

import pytest

import travelator as tv


@pytest.mark.parametrize(
    ("text", "x"),
    [
        ("x;y\n1,234;950\n", 1.234),  # semicolons go with decimal commas
        ("x;y\n1,234;0.5\n", 1234),  # but another number outranks them
        ("x;y;rate\n1,234;950;0.5\n", 1234),  # also in another column
        ("x;y;rate\n1,234;0,5;0.5\n", 1.234),  # and the coordinates' own outrank that
        ("x;y\n1.234;5.678\n", 1.234),
        ("x\ty\n1.234\t950\n", 1.234),
        ('x,y\n"1,234",950\n', 1234),
        ('x,y,rate\n1.234,950,"0,5"\n', 1.234),
    ],
)
def test_a_doubtful_mark_is_settled_by_the_nearest_evidence(write, text, x):
    assert tv.read_places(write("a.csv", text)).xy[0, 0] == x


def test_full_width_digits_and_marks_are_read(write):
    text = "x,y\n１２．５,－３\n４,５\n"
    assert tv.read_places(write("a.csv", text)).xy.tolist() == [[12.5, -3], [4, 5]]
