"""The sentences on what a plan achieves."""

from dataclasses import replace

import pytest
from made_up import PAIR, WALKWAY

import travelator as tv
from travelator.report.verdict import headline, verdict


@pytest.mark.parametrize(
    ("status", "reason", "lead"),
    [
        ("optimal", "No link helps", "Proven best"),
        ("time_limit", "No link found in time", "Stopped at the time limit"),
        ("interrupted", "No link found yet", "Interrupted"),
    ],
)
def test_a_plan_with_no_link_says_why(status, reason, lead):
    plan = replace(tv.locate(PAIR, tv.Walkway(2, delay=900)), status=status)
    assert headline(plan) == f"{reason}: the worst trip takes 500"
    assert verdict(plan).startswith(lead)


def test_an_unproven_plan_states_its_gap():
    plan = replace(tv.locate(PAIR, WALKWAY), status="heuristic", lower_bound=200)
    assert verdict(plan).endswith("below 200, a gap of 20.0%.")


def test_a_sweeps_summary_gives_the_time_today():
    plans = tv.sweep(PAIR, WALKWAY, over="speed", values=[2, 5])
    assert "The worst trip takes 500 today." in str(plans)
