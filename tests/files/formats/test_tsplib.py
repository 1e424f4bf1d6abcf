"""TSPLIB files."""

import pytest
from made_up_files import TSP

import travelator as tv


def test_nodes_are_plain_or_in_degrees_and_minutes_and_all_there(write):
    assert tv.read_places(write("a.tsp", TSP)).xy.tolist() == [[10, 20.3], [3, 4]]
    assert tv.read_places(write("b.tsp", TSP.replace("EUC_2D", "GEO"))).xy[0] == pytest.approx(
        (20.5, 10)
    )
    with pytest.raises(tv.InputError, match="cut short"):
        tv.read_places(write("c.tsp", TSP.replace("2 3 4\n", "")))
