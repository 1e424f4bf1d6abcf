"""Trips that each have a deadline of their own."""

import pytest

import travelator as tv

STOPS = tv.Places([(0, 0), (600, 0)], ids=["A", "B"], unit="m")


def share_late(write, column, *cells):
    rows = "".join(f"A,B,{cell}\n" for cell in cells)
    trips = tv.read_trips(write("trips.csv", f"from,to,{column}\n{rows}"), STOPS)
    return tv.evaluate(trips, [], objective="late", deadline=column, walk_speed=1).value


@pytest.mark.parametrize(
    ("column", "cells"),
    [
        ("deadline", (599, 600, 601, 10)),
        ("connection (min)", (9.9, 10, 11, 1)),
        ("slackMinutes", (9.9, 10, 11, 1)),
        ("min_connection", (599, 600, 601, 10)),
        ("minutes", ("599 s", "10", "1h", "9min")),
    ],
)
def test_rows_of_one_pair_keep_their_own_deadlines_in_the_columns_unit(write, column, cells):
    assert share_late(write, column, *cells) == 0.5


@pytest.mark.parametrize(("cell", "fault"), [("", "''"), (-5, "'-5'"), ("10:30", "time of day")])
def test_a_deadline_that_is_not_a_time_is_refused(write, cell, fault):
    with pytest.raises(tv.InputError, match=f"row 3.*{fault}"):
        share_late(write, "deadline", 5, cell)


def test_a_saved_plan_brings_its_deadline(run, write, tmp_path):
    trips = write("trips.csv", "origin_x,destination_x,limit\n0,10,8\n0,20,30\n0,20,5\n")
    flags = ["--speed", "2", "--objective", "late", "--deadline", "limit", "--budget", "9"]
    run("locate", "--trips", trips, *flags, "-o", tmp_path / "plan.json")
    plan = run("evaluate", "--trips", trips, "--links", tmp_path / "plan.json", "--json").json
    assert (plan["value_before"], plan["value"]) == pytest.approx((2 / 3, 1 / 3))
    assert plan["cost"] == pytest.approx(4)
