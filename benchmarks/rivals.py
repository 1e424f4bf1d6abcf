"""What a competent user would do without Travelator."""

import itertools
import multiprocessing
import time

import numpy as np
from scipy.optimize import differential_evolution
from scipy.spatial.distance import cdist

SCIP_LIMIT = 120  # seconds


def evolve(objective, points, ends, **options):
    """SciPy's differential evolution over the ends, within the points' box."""
    box = list(zip(points.min(axis=0), points.max(axis=0), strict=True))
    return differential_evolution(objective, box * ends, rng=0, **options).fun


def worst_with_walkways(points, speed):
    """The objective for one or two walkways. The direct walks are worked out once."""
    direct = cdist(points, points)

    def objective(x):
        ends = x.reshape(-1, 2)
        near, between = cdist(ends, points), cdist(ends, ends)
        ride = between[::2, 1::2].diagonal() / speed
        times = np.add.outer(near[0] + ride[0], near[1])
        if len(ride) == 2:
            np.minimum(times, np.add.outer(near[2] + ride[1], near[3]), out=times)
            for first, second in itertools.product((0, 1), (2, 3)):
                cost = ride.sum() + between[first ^ 1, second]
                np.minimum(times, np.add.outer(near[first] + cost, near[second ^ 1]), out=times)
        return np.minimum(np.minimum(times, direct, out=times), times.T).max()

    return objective


def worst_with_elevators(reds, blues, elevators, block=256):
    on, off = cdist(elevators, reds), cdist(elevators, blues)
    worst = 0.0
    for start in range(0, len(reds), block):
        times = np.add.outer(on[0, start : start + block], off[0])
        for k in range(1, len(on)):
            np.minimum(times, np.add.outer(on[k, start : start + block], off[k]), out=times)
        worst = max(worst, times.max())
    return worst


def mean_with_walkway(stations, i, j, weights, speed):
    direct, weights = np.hypot(*(stations[i] - stations[j]).T), weights / weights.sum()

    def objective(x):
        a, b = cdist(x.reshape(2, 2), stations)
        riding = np.minimum(a[i] + b[j], b[i] + a[j]) + np.hypot(*(x[:2] - x[2:])) / speed
        return np.minimum(direct, riding) @ weights

    return objective


def worst_on_network(distances, a, b, ride):
    times = np.add.outer(distances[a] + ride, distances[b])
    return np.minimum(np.minimum(times, distances, out=times), times.T).max()


def _scip(points, speed, answers):
    from pyscipopt import Model, quicksum

    model, direct = Model(), cdist(points, points)
    model.hideOutput()
    model.setParams({"limits/time": SCIP_LIMIT, "limits/gap": 1e-6})
    a, b = ([model.addVar(lb=axis.min(), ub=axis.max()) for axis in points.T] for _ in range(2))
    longest = float(np.hypot(*np.ptp(points, axis=0)))

    def distance(u, v):
        steps, size = [model.addVar(lb=None) for _ in u], model.addVar(ub=longest)
        for step, x, y in zip(steps, u, v, strict=True):
            model.addCons(step == x - y)
        model.addCons(quicksum(step * step for step in steps) <= size * size)
        return size

    to_a, to_b = ([distance(end, point) for point in points.tolist()] for end in (a, b))
    ride, worst = distance(a, b) / speed, model.addVar(lb=direct.max() / speed, ub=direct.max())
    model.addCons(a[0] <= b[0])
    for i, j in itertools.combinations(range(len(points)), 2):
        if direct[i, j] > direct.max() / speed:  # a shorter trip never matters
            walks, there, back = (model.addVar(vtype="B") for _ in range(3))
            model.addCons(walks + there + back == 1)
            model.addCons(worst >= direct[i, j] * walks)
            model.addCons(
                worst >= to_a[i] + ride + to_b[j] - (2 + 1 / speed) * longest * (1 - there)
            )
            model.addCons(
                worst >= to_b[i] + ride + to_a[j] - (2 + 1 / speed) * longest * (1 - back)
            )
    model.setObjective(worst)
    started = time.perf_counter()
    model.optimize()
    answers.put(
        (time.perf_counter() - started, [model.getVal(v) for v in (*a, *b)], model.getStatus())
    )


def scip(points, speed):
    """Seconds in the solver, the ends and the status; or None if its child process crashed."""
    context = multiprocessing.get_context("spawn")
    answers = context.SimpleQueue()
    child = context.Process(target=_scip, args=(points, speed, answers))
    child.start()
    child.join(SCIP_LIMIT + 30)
    child.kill()
    return None if answers.empty() else answers.get()
