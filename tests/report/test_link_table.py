"""Many links stay readable."""

import pytest
from made_up_plans import PLANS

import travelator as tv


@pytest.fixture(scope="module")
def thirty():
    links = [tv.Walkway(2).at((10 * k, 0), (10 * k + 8, 0)) for k in range(30)]
    return tv.evaluate(tv.Places([(0, 0), (300, 0)], ids=["A", "B"]), links)


def test_thirty_links_take_a_line_each_and_a_trip_over_them_one(thirty):
    lines = str(thirty).splitlines()
    assert lines[6].split() == ["Links", "Link", "Length", "Riders", "Worth", "From", "To", "Near"]
    assert lines[36].split() == ["30", "8", "100.0%", "4", "290,", "0", "298,", "0", "B"]
    assert lines[38].endswith("walk 60 and ride 120 in all, on 30 links")


def test_the_picture_numbers_the_links(thirty):
    texts = {text.get_text() for text in thirty.plot().texts}
    assert texts >= {str(number) for number in range(1, 31)}


def test_a_proposals_name_stays_text(tmp_path):
    plan = PLANS["proposals"]()
    plan.save(tmp_path / "plan.html")
    assert "<td>&lt;/script&gt;" in (tmp_path / "plan.html").read_text()
    assert "[bold]x\\x1b[31m" in str(plan)
