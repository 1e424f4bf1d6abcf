"""Checks and conversions that many tests share."""

import math
import os
import subprocess
import sys

import brute
import numpy as np
import pytest
import shapely
from made_up import site_of

import travelator as tv
from travelator.travel.links import LocalDevice, LocalLink
from travelator.travel.norm import Norm
from travelator.travel.times import TravelTimes

EXACTLY = {"rel": 1e-12, "abs": 1e-12}


def assert_proven(plan, trips, p=2, weights=None):
    """The plan meets its bound, and its time is the true one. `weights` are for the mean."""
    assert plan.status == "optimal"
    assert plan.lower_bound <= plan.time <= plan.lower_bound * (1 + 1.001 * plan.tolerance)
    times = brute.times(*trips, [*plan.existing, *plan.links], p)
    truth = times.max(initial=0) if weights is None else np.average(times, weights=weights)
    assert plan.time == pytest.approx(truth, rel=1e-11, abs=1e-14)
    assert not [warning for warning in plan.warnings if "Shorter" in warning]


def assert_within_limits(plan, device, boxes=None):
    for link in plan.links:
        assert link.length <= (math.inf if device.max_length is None else device.max_length)
        if device.angle is not None:
            across = (complex(*link.b) - complex(*link.a)) / np.exp(1j * math.radians(device.angle))
            assert across.imag == pytest.approx(0, abs=1e-8)
        if boxes:
            site = site_of(boxes)
            across = math.dist(site.bounds[:2], site.bounds[2:])
            off_site = site.distance(shapely.points([link.a, link.b]))
            assert off_site.max() < 5e-8 * across  # as docs/limits.md promises


def warnings_of(places):
    return " ".join(tv.evaluate(places, []).warnings)


def times_of(links, p=2):
    """The engine's times for some links in plain coordinates."""
    local_links = []
    for link in links:
        is_elevator = isinstance(link.device, tv.Elevator)
        device = LocalDevice(1 / link.speed, link.delay, link.one_way, link.mandatory, is_elevator)
        local_links.append(LocalLink(complex(*link.a), complex(*link.b), device))
    return TravelTimes(Norm(p), local_links)


def python(*arguments, **environment):
    """Run a fresh interpreter, which must succeed."""
    command = [sys.executable, *arguments]
    result = subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)
    assert result.returncode == 0, result.stdout + result.stderr
    return result
