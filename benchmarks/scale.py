"""Time and peak memory at a usual size and at ten times that, each in a fresh process."""

import numpy as np
from inputs import mall, points, river_town
from measure import in_fresh_process, memory, seconds, timed, times
from sites import answer_of

import travelator as tv


def floor_plan(corners):
    hall, spots = mall(corners)
    places = tv.Places(spots, unit="m")
    return lambda: tv.locate(places, tv.Walkway(2), space=tv.FloorPlan(hall))


def network(nodes):
    side = round(nodes**0.5)
    streets = river_town(side)
    places = np.random.default_rng(0).uniform(0, 100 * (side - 1), (100, 2))
    return lambda: tv.locate(places, tv.Walkway(3), space=tv.Network(streets))


def layout(count):
    places = tv.Places(1000 * points("uniform", count), unit="m")
    belt = tv.Walkway(belt="0.6 m/s", min_length=20, max_length=120)
    return lambda: tv.locate(places, belt, budget=1500, objective="mean", time_limit=600)


def mean(count):
    places = points("uniform", count)
    return lambda: tv.locate(places, tv.Walkway(3), objective="mean", tolerance=5e-3)


def mean_on_streets(count):
    places = np.random.default_rng(0).uniform(0, 9900, (count, 2))
    streets = tv.Network(river_town(100))
    return lambda: tv.locate(places, tv.Walkway(3), objective="mean", space=streets)


# What is done, at what size, and how many times the corners, nodes or trips grow.
JOBS = [
    ("One link on a floor plan", floor_plan, 9_800, "corners", 10),
    ("One link on streets", network, 10_000, "nodes", 10),
    ("A layout in the plane, mean trip", layout, 100, "places", 100),
    ("One link in the plane, mean trip, to 0.5%", mean, 2_000, "places", 100),
    ("One link on 10,000 nodes, mean trip", mean_on_streets, 2_000, "places", 100),
]


def measure(job, size):
    job(size // 10)()  # loads the kernels
    time, plan = timed(job(size), 1)
    answer = "best of its candidates" if plan.status == "approximate" else answer_of(plan)
    return time, memory("VmHWM"), answer


def cell(size, what, time, peak, answer):
    return f"{size:,} {what}: {seconds(time)}, {peak / 1e9:.2f} GB, {answer}"


def table():
    yield "| Work | Usual | Ten times | The input grows | The time grows | The memory grows |"
    yield "|---|---|---|---|---|---|"
    for work, job, size, what, growth in JOBS:
        usual = in_fresh_process(measure, job, size)
        large = in_fresh_process(measure, job, 10 * size)
        cells = [work, cell(size, what, *usual), cell(10 * size, what, *large)]
        ratios = [growth, times(large[0] / usual[0]), times(large[1] / usual[1])]
        yield f"| {' | '.join(cells + [f'{ratio} times' for ratio in ratios])} |"
