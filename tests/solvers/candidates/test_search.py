"""The search between candidates, against trying every pair."""

import itertools
import math

import brute
import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from made_up import delays, seeds, town

import travelator as tv

network_devices = st.one_of(
    st.builds(
        tv.Walkway,
        st.sampled_from([0.5, 1, 3, math.inf]),
        delay=delays,
        max_length=st.sampled_from([None, 1.5]),
        one_way=st.booleans(),
        mandatory=st.booleans(),
    ),
    st.builds(tv.Elevator, delay=delays),
)


@pytest.mark.parametrize("objective", ["worst", "mean"])
@given(
    st.integers(4, 13),
    seeds,
    network_devices,
    st.sampled_from(["all", "between", "trips"]),
    st.booleans(),
    st.booleans(),
)
def test_the_link_on_a_small_network_is_best_and_then_shortest(
    objective, size, seed, device, kind, with_existing, with_site
):
    graph, xy, walk = town(size, seed)
    origins, destinations = xy[: size // 2], xy[size // 2 : size // 2 * 2]
    demand, trips = {
        "all": (None, brute.all_pairs(xy, ordered=True)),
        "between": (tv.Between(origins, destinations), brute.product(origins, destinations)),
        "trips": (tv.Trips(origins, destinations), (origins, destinations)),
    }["between" if kind == "all" and device.name == "elevator" else kind]
    existing = [tv.Walkway(2, one_way=seed % 2 == 0).at(xy[0], xy[-1])] * with_existing
    site = shapely.box(0, 0, xy[:, 0].mean(), 3) if with_site else None
    score = np.max if objective == "worst" else np.mean
    ends = [point for point in xy if site is None or site.covers(shapely.Point(point))]
    pairs = (
        zip(ends, ends, strict=True) if device.name == "elevator" else itertools.product(ends, ends)
    )
    links = [
        link
        for a, b in pairs
        if (link := device.at(a, b)).length <= (device.max_length or math.inf)
    ]
    values = np.array([score(brute.times(*trips, [*existing, link], walk=walk)) for link in links])
    options = {
        "space": tv.Network(graph),
        "objective": objective,
        "existing": existing,
        "within": site,
    }

    plan = tv.locate(demand, device, **options)
    assert plan.status == "optimal"
    assert plan.time == pytest.approx(values.min(), rel=1e-6)
    assert plan.time == pytest.approx(
        score(brute.times(*trips, [*existing, *plan.links], walk=walk)), rel=1e-9
    )
    assert plan.time == pytest.approx(
        tv.evaluate(demand, plan, space=tv.Network(graph)).time, rel=1e-9
    )
    if plan.links and objective == "worst":
        assert plan.links[0].length == pytest.approx(
            min(
                k.length
                for k, v in zip(links, values, strict=True)
                if v <= values.min() * (1 + 1e-11)
            )
        )
    if plan.links:
        target = (values.min() + (plan.time_before or values.max())) / 2 + 1e-7
        shortest = min(
            link.length for link, value in zip(links, values, strict=True) if value <= target
        )
        assert tv.locate(demand, device, target=target, **options).links[0].length == pytest.approx(
            shortest
        )
