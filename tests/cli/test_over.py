"""The value of --over."""

import pytest

import travelator as tv
from travelator.cli.over import parse_over


@pytest.mark.parametrize(
    ("text", "name", "values"),
    [
        ("max-length=0:1km:3", "max_length", ["0m", "500m", "1000m"]),
        ("delay=1:2:2", "delay", ["1", "2"]),
        ("speed=2,inf", "speed", ["2", "inf"]),
        ("count=2:4", "count", [2, 3, 4]),
    ],
)
def test_a_list_or_a_range_gives_its_values(text, name, values):
    assert parse_over(text) == (name, values)


@pytest.mark.parametrize("text", [None, "speed", "speed=2:3", "speed=2:inf:3", "delay=1:2min:3"])
def test_anything_else_is_refused(text):
    with pytest.raises(tv.InputError, match="sweep"):
        parse_over(text)
