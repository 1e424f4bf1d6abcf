"""A plain bound that covers all positions, where one could walk beside every new link.

Take a trip that rides n new links, of total length L, and spends W on everything else. Walking
beside them would take W + L, so that is at least its time before. And between two of them it
covers the gap. So it takes W + pace * L + n * delay, with

    W + L >= before,   W >= (n - 1) * gap,   L <= what n links may have.
"""

import math

import numpy as np

from travelator.model.types import Floats
from travelator.solvers.layout.ground import Ground

_MOST_RIDES = 250  # that are tried one by one; any more are bounded together


def least_times(ground: Ground, before: Floats, budget: float) -> Floats:
    """No layout within the budget makes any trip quicker than this."""
    if not ground.links_are_walkable:
        return np.zeros(len(before))
    problem = ground.problem
    device = problem.device
    gap = problem.rules.gap * min(1, ground.norm.walk(0j, (1 + 1j) / math.sqrt(2)))

    least = before.copy()
    for rides in range(1, min(problem.count, _MOST_RIDES) + 1):
        left = budget - rides * device.cost_per_link
        if left < 0:
            break
        length = rides * device.max_length
        if rides == _MOST_RIDES:
            length = math.inf  # this stands for any more rides too
        affordable = left / device.cost_per_length if device.cost_per_length else math.inf
        length = min(length, affordable)
        other = np.maximum(before - length, (rides - 1) * gap)
        time = other + device.pace * np.maximum(before - other, 0) + rides * device.delay
        np.minimum(least, time, out=least)
        if length >= min(affordable, before.max()):  # more rides bring no more length
            break
    return least
