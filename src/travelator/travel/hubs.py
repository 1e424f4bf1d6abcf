"""Hubs: a few places, each of which stands for its neighbours."""

import math
from typing import NamedTuple

import numpy as np

from travelator.model.types import Floats, Indices, Points
from travelator.travel.metric import Metric


class Hubs(NamedTuple):
    """For each place, the row of its hub, and the longer of the two walks between them."""

    rows: Indices
    walks: Floats


def nearest_hubs(places: Points, metric: Metric, count: int, weights: Floats | float = 1.0) -> Hubs:
    """The next hub is the place whose walk weighs most. One that is cut off is its own hub."""
    rows = np.arange(len(places))
    to_hubs = np.full(len(places), math.inf)
    for _ in range(count):
        hub = (weights * to_hubs).argmax()
        walks = metric.walks(places[hub], places)
        if metric.has_levels:
            walks = np.maximum(walks, metric.walks(places, places[hub]))
        rows[walks < to_hubs] = hub
        to_hubs = np.minimum(to_hubs, walks)
    return Hubs(rows, np.where(to_hubs < math.inf, to_hubs, 0.0))
