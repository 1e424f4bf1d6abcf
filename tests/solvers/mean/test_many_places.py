"""Coarse trips and tiles, against the plain sum over every trip."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from made_up import cloud, norms, seeds

import travelator as tv
from travelator.solvers.mean import coarse

DEVICES = [tv.Walkway(3), tv.Walkway(2, one_way=True, delay=0.05), tv.Walkway(4, max_length=0.3)]


def demand_of(kind, random):
    points = random.random((24, 2))
    weights = random.uniform(0.1, 1, 24)
    if kind == "pairs":
        return tv.Places(points, weights=weights)
    if kind == "line":
        return tv.Places(points[:, 0], weights=weights)
    if kind == "between":
        return tv.Between(tv.Places(points[:9], weights=weights[:9]), points[9:])
    return tv.Trips(points[:12], points[12:], weights[:12])


class Enough(Exception):
    pass


@given(
    seeds, st.sampled_from(["pairs", "line", "between", "list"]), st.sampled_from(DEVICES), norms
)
def test_coarse_trips_never_overstate_a_mean(seed, kind, device, p):
    bound_of = coarse.CoarseTrips.means_under
    excesses = []

    def checked(self, tangents):
        bounds = bound_of(self, tangents)
        with pytest.MonkeyPatch.context() as exactly:
            exactly.setattr(type(tangents), "spread", 0.0)
            means = self._trips.means_under(tangents)
        assert (bounds <= means + 1e-12).all()
        excesses.append((means - bounds).mean())
        if len(excesses) == 3:
            raise Enough
        return bounds

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("travelator.solvers.mean.squares.FEWEST_TO_COARSEN", 0)
        patch.setattr(coarse, "_MOST_SHARE_OF_TRIPS", 1e9)
        patch.setattr(coarse.CoarseTrips, "means_under", checked)
        demand = demand_of(kind, np.random.default_rng(seed))
        with pytest.raises(Enough):
            tv.locate(demand, device, objective="mean", space=tv.Plane(p))
    assert excesses[-1] < 0.1


@pytest.mark.parametrize("device", DEVICES[:2])
def test_coarse_trips_change_no_answer(device, monkeypatch):
    points = cloud("uniform", 120)
    with_grids = tv.locate(points, device, objective="mean", tolerance=1e-4)
    monkeypatch.setattr("travelator.solvers.mean.squares.FEWEST_TO_COARSEN", 10**9)
    plain = tv.locate(points, device, objective="mean", tolerance=1e-4)
    assert with_grids.status == "optimal"
    assert with_grids.lower_bound <= plain.value
    assert with_grids.value == pytest.approx(plain.value, rel=1e-4)


def tile_everything(monkeypatch):
    monkeypatch.setattr("travelator.prepare.steps.MOST_LISTED", 10)
    monkeypatch.setattr("travelator.solvers.mean.tiled.SIDE_OF_A_TILE", 13)
    monkeypatch.setattr("travelator.travel.comparison._SQUARE_TILE", (7, 7))


@pytest.mark.parametrize(
    ("kind", "device", "existing"),
    [
        ("pairs", DEVICES[0], []),
        ("pairs", DEVICES[1], []),
        ("between", DEVICES[2], []),
        ("pairs", DEVICES[0], [DEVICES[1].at((0.1, 0.1), (0.8, 0.3))]),
        ("floors", tv.Elevator(delay=0.1), []),
    ],
)
def test_tiles_give_the_plan_of_the_whole_list(kind, device, existing, monkeypatch, tmp_path):
    demand = demand_of(kind, np.random.default_rng(0))
    if kind == "floors":
        demand = tv.Floors(cloud("uniform", 24), np.arange(24) % 3)
    options = {"objective": "mean", "existing": existing}
    whole = tv.locate(demand, device, tolerance=1e-3, **options)
    tile_everything(monkeypatch)
    tiled = tv.locate(demand, device, tolerance=1e-3, **options)
    assert tiled.status == "optimal"
    assert tiled.value == pytest.approx(whole.value, rel=1e-3)
    assert tiled.lower_bound <= whole.value

    judged = tv.evaluate(demand, whole.links, **options)
    assert judged.value == pytest.approx(whole.value, rel=1e-12)
    if whole.value_before is not None:
        assert judged.value_before == pytest.approx(whole.value_before, rel=1e-12)
    assert judged.statistics.share_riding == pytest.approx(whole.statistics.share_riding)
    tiled.save(tmp_path / "plan.html")
    assert "Mean trip" in (tmp_path / "plan.html").read_text()


def test_more_pairs_than_tiles_take_are_refused():
    with pytest.raises(tv.InputError, match="limited to 400,000,000 pairs of places"):
        tv.locate(np.zeros((30_000, 2)), tv.Walkway(3), objective="mean")
