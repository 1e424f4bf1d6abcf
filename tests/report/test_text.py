"""A plan in words."""

import pytest
import shapely
from made_up import PAIR, WALKWAY
from made_up_plans import PLANS

import travelator as tv
from travelator.report import words
from travelator.report.verdict import headline, verdict


@pytest.mark.parametrize(
    ("seconds", "text"),
    [
        (4.24, "4.2 s"),
        (59.4, "59 s"),
        (59.6, "1 min 0 s"),
        (3725, "1 h 2 min 5 s"),
        (36_125, "10 h 2 min"),
    ],
)
def test_a_time_has_the_units_and_digits_that_its_size_calls_for(seconds, text):
    assert words.duration(PLANS["hostile"](), seconds) == text


@pytest.mark.parametrize(
    ("metres", "text"), [(12.34, "12.3 m"), (1234.4, "1,234 m"), (14_250, "14.25 km")]
)
def test_so_has_a_length(metres, text):
    assert words.distance(PLANS["hostile"](), metres) == text


SHORT = tv.Walkway(2, max_length=2)


@pytest.mark.parametrize(
    ("make", "text"),
    [
        (
            lambda: tv.evaluate([0, 10], [SHORT.at(0, 2), SHORT.at(3, 5)]),
            "2 walkways of 4 in all cut the worst trip from 10 to 8",
        ),
        (
            lambda: tv.locate(tv.Between([0], [10]), tv.Elevator()),
            "With one elevator, the worst trip takes 10",
        ),
        (
            lambda: tv.locate([0, 10], tv.Walkway(2, delay=9)),
            "No link helps: the worst trip takes 10",
        ),
        (
            lambda: tv.locate([0, 10], SHORT, target=11),
            "No link is needed: the worst trip takes 10",
        ),
        (lambda: tv.evaluate([0, 10], [], objective="mean"), "No link: the mean trip takes 10"),
    ],
)
def test_the_headline_says_what_the_links_do(make, text):
    assert headline(make()) == text


@pytest.mark.parametrize(
    ("options", "text"),
    [
        ({}, "Proven best: no walkway brings the worst trip below 250."),
        (
            {"target": 400},
            "Proven best: no walkway meets the target of 400 and is shorter than 200.",
        ),
        ({"target": 600}, "Proven best: nothing less meets the target of 600."),
        (
            {"time_limit": 0},
            "Stopped at the time limit, so not proven best: no walkway brings the worst trip below "
            "0, a gap of 100.0%.",
        ),
        (
            {"space": tv.Network(shapely.LineString(PAIR))},
            "Proven best: no walkway between the nodes brings the worst trip below 250.",
        ),
    ],
)
def test_the_verdict_says_what_the_bound_covers(options, text):
    assert verdict(tv.locate(PAIR, WALKWAY, **options)) == text


@pytest.mark.parametrize("name", PLANS)
def test_every_summary_ends_with_the_verdict_and_cannot_steer_a_terminal(name):
    plan = PLANS[name]()
    assert str(plan).endswith(verdict(plan))
    assert "\x1b" not in str(plan)
