"""TSPLIB files."""

import pytest
from checks import warnings_of
from made_up_files import TSP

import travelator as tv


def test_nodes_are_plain_or_in_degrees_and_minutes_and_all_there(write):
    assert tv.read_places(write("a.tsp", TSP)).xy.tolist() == [[10, 20.3], [3, 4]]
    assert tv.read_places(write("b.tsp", TSP.replace("EUC_2D", "GEO"))).xy[0] == pytest.approx(
        (20.5, 10)
    )
    with pytest.raises(tv.InputError, match="cut short"):
        tv.read_places(write("c.tsp", TSP.replace("2 3 4\n", "")))


def test_geom_is_decimal_degrees_with_latitude_first(write):
    places = tv.read_places(write("a.tsp", TSP.replace("EUC_2D", "GEOM")))
    assert (places.xy[0].tolist(), places.crs) == ([20.3, 10], 4326)


@pytest.mark.parametrize(
    ("kind", "words"),
    [
        ("MAN_2D", "--metric manhattan"),
        ("MAX_2D", "chebyshev"),
        ("EUC_3D", "heights"),
        ("ATT", "not used"),
    ],
)
def test_another_way_of_measuring_is_warned_of(write, kind, words):
    assert words in warnings_of(tv.read_places(write("a.tsp", TSP.replace("EUC_2D", kind))))
