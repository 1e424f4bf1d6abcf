"""A bound on a concave function under linear limits, from its values at the corners of a box."""

import math

import numpy as np

from travelator.model.types import TINY, Floats

_ROUNDS = 8  # of coordinate descent, where there are several limits
_LARGEST_STEP = 1e9


def least_within_limits(values: Floats, limits: list[Floats]) -> Floats:
    """For each box, a bound on the values where every limit is at most zero.

    All arrays have the axes (box, corner). Adding any positive multiple of a limit keeps a valid
    bound. The multiples that level the corners best, by least squares, keep it tight where a
    limit binds.
    """
    bound: Floats = values.min(axis=1)
    if not limits:
        return bound

    slopes = [_slope_if_broken(limit) for limit in limits]
    multiples = np.zeros((len(limits), len(values)))
    unevenness = values - values.mean(axis=1, keepdims=True)
    for _ in range(1 if len(limits) == 1 else _ROUNDS):
        for multiple, slope in zip(multiples, slopes, strict=True):
            step = -(unevenness * slope).sum(axis=1) / np.maximum((slope * slope).sum(axis=1), TINY)
            step = np.clip(step, -multiple, _LARGEST_STEP)
            multiple += step
            unevenness = unevenness + step[:, None] * slope
        penalty = sum(m[:, None] * limit for m, limit in zip(multiples, limits, strict=True))
        bound = np.maximum(bound, (values + penalty).min(axis=1))

    is_broken_everywhere = np.any([limit.min(axis=1) > 0 for limit in limits], axis=0)
    return np.where(is_broken_everywhere, math.inf, bound)


def _slope_if_broken(limit: Floats) -> Floats:
    """How a limit varies over the corners, or zero in a box where it holds throughout."""
    is_broken_somewhere = limit.max(axis=1, keepdims=True) > 0
    return np.where(is_broken_somewhere, limit - limit.mean(axis=1, keepdims=True), 0.0)
