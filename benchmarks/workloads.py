"""Travelator's own side of each row of the table. Each workload sets up, and gives what to time."""

import subprocess
import sys
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
from inputs import points, real, river_town

import travelator as tv

WALKWAY = tv.Walkway(3)
MILLION = 1_000_000


def locate(shape, size, sets=1, **options):
    demands = [points(shape, size, seed) for seed in range(sets)]
    return lambda: [tv.locate(xy, WALKWAY, **options) for xy in demands]


def three_elevators():
    floors = [tv.Between(*np.split(points("disk", 100, seed), 2)) for seed in range(10)]
    return lambda: [tv.locate(demand, tv.Elevator(), count=3) for demand in floors]


def bixi():
    files = real("od-bixi/flows-2021-10.parquet"), real("od-bixi/locations.csv")
    trips = tv.read_trips(*files, weight="count", skip_invalid=True)
    return partial(tv.locate, trips, tv.Walkway(4), objective="mean")


def line():
    return partial(tv.locate, np.random.default_rng(0).random(10 * MILLION), WALKWAY)


def listed_trips():
    trips = tv.Trips(points("uniform", 10 * MILLION, 1), points("uniform", 10 * MILLION, 2))
    return partial(tv.locate, trips, WALKWAY)


def diameter_with_elevators(method):
    floors = tv.Between(points("uniform", 100_000, 1), points("uniform", 100_000, 2))
    links = [tv.Elevator().at(spot) for spot in points("uniform", 3, 3)]
    return partial(tv.diameter, floors, links, method=method)


def diameter_on_circle():
    return partial(tv.diameter, points("circle", MILLION), WALKWAY.at((-0.5, 0), (0.5, 0)))


def river():
    return partial(tv.locate, tv.Network(river_town(317)), WALKWAY)


def punggol():
    graph = nx.read_graphml(real("network-punggol/walk.graphml"))
    return partial(tv.locate, tv.Network(graph), tv.Walkway(4))


def schiphol():
    file = real("airport-schiphol/schiphol.overpass.json")
    gates = tv.read_places(file, where="aeroway=gate")
    space = tv.FloorPlan(file, where="aeroway=terminal")
    return partial(tv.locate, gates, tv.Walkway(1.5), space=space)


def command(*arguments):
    whole = [sys.executable, "-m", "travelator", *arguments]
    return partial(subprocess.run, whole, check=True, capture_output=True)


def command_on_bwi(*flags):
    return command("locate", real("airport-bwi/gates.csv"), "--speed", "3", *flags)


def read_csv(ids):
    table = pd.DataFrame(points("uniform", MILLION) + np.array([4, 52]), columns=["lon", "lat"])
    if ids is not None:
        table["id"] = [ids.format(row) for row in range(MILLION)]
    table.round(7).to_csv("places.csv", index=False)
    return partial(tv.read_places, "places.csv")


def cluster():
    from distributed import Client, LocalCluster

    columns = ["origin_x", "origin_y", "destination_x", "destination_y"]
    Path("parts").mkdir()
    for part in range(20):
        table = pd.DataFrame(np.random.default_rng(part).random((500_000, 4)), columns=columns)
        table.to_parquet(f"parts/{part:03}.parquet", compression=None, use_dictionary=False)

    def run():
        options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
        dashboard = {"dashboard_address": "127.0.0.1:0"}
        with LocalCluster(2, scheduler_kwargs=dashboard, **options) as workers, Client(workers):
            tv.locate(tv.read_trips("parts"), WALKWAY)

    return run


WORKLOADS = {
    **{
        f"locate, {size} million points, {shape}": partial(locate, shape, size * MILLION)
        for size in (1, 10)
        for shape in ("uniform", "Gaussian", "clustered")
    },
    "locate, 10 million points, disk": partial(locate, "disk", 10 * MILLION),
    "locate, 100 million points": partial(locate, "uniform", 100 * MILLION),
    "locate, 10 points, 5 sets": partial(locate, "uniform", 10, sets=5),
    "locate, 1,000 points, 5 sets": partial(locate, "uniform", 1000, sets=5),
    "two walkways, 100 places, 5 sets": partial(locate, "uniform", 100, sets=5, count=2),
    "three elevators, 100 places, 10 sets": three_elevators,
    "mean of the BIXI trips": bixi,
    "locate, 10 million points on a line": line,
    "locate, 10 million listed trips": listed_trips,
    "diameter, 3 elevators, auto": partial(diameter_with_elevators, "auto"),
    "diameter, 3 elevators, dominance": partial(diameter_with_elevators, "dominance"),
    "diameter, 1 million points on a circle": diameter_on_circle,
    "locate, 1 million points on a circle": partial(locate, "circle", MILLION),
    "street grid with a river": river,
    "Punggol's footpaths": punggol,
    "Schiphol's floor plan": schiphol,
    "command, --version": partial(command, "--version"),
    "command, BWI gates": command_on_bwi,
    "command, BWI gates, with a PNG": partial(command_on_bwi, "-o", "plan.png"),
    "CSV of 1 million rows": partial(read_csv, None),
    "CSV of 1 million rows with ids": partial(read_csv, "{}"),
    "CSV of 1 million rows with names": partial(read_csv, "stop {}"),
    "10 million trips on 2 Dask workers": cluster,
}
