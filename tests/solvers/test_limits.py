"""The last little move of a link's ends."""

from types import SimpleNamespace

import pytest

from travelator.solvers.limits import link_within_limits
from travelator.travel.norm import EUCLIDEAN


def test_a_link_is_cut_about_its_middle_and_turned_to_its_line():
    device = SimpleNamespace(heading=1 + 0j, max_length=4)
    problem = SimpleNamespace(site=None, device=device, metric=EUCLIDEAN)
    link = link_within_limits(problem, 0j, 10 + 2j)
    assert (link.a, link.b) == pytest.approx((3 + 1j, 7 + 1j))
    assert abs(link.b - link.a) <= 4
