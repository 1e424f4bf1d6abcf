"""Walks on a graph."""

import pytest
from made_up import town

import travelator as tv


def test_walks_are_the_same_when_few_trees_can_be_kept(monkeypatch):
    graph, xy, walk = town(30, seed=1)
    monkeypatch.setattr("travelator.travel.graph.MOST_KEPT_DISTANCES", 10)
    monkeypatch.setattr("travelator.travel.graph._TREES_AT_ONCE", 7)
    times = tv.travel_time(xy[:, None], xy, space=tv.Network(graph))
    assert times == pytest.approx(walk(xy[:, None], xy), abs=1e-9)
    mean = tv.evaluate(tv.Network(graph), [], objective="mean").value
    assert mean == pytest.approx(walk(xy[:, None], xy).sum() / (30 * 29))
