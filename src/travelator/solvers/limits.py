"""Moving a link's ends the last little way, so that they keep to every limit."""

import math

from ..worst.routes import Ride
from .problem import Problem


def fit(problem: Problem, a: complex, b: complex) -> Ride | None:
    """A link near these ends that keeps to the site, the angle and the length, or None if none was found."""
    spec, site, span = problem.spec, problem.site, problem.fixed.ground.span
    for turn in range(20):
        if site is not None:
            a, b = site.nearest(a), site.nearest(b)
        step = b - a
        if spec.heading is not None:
            step = spec.heading * (step / spec.heading).real
        if (length := span(0j, step)) > spec.max_length:
            rounding = 4 * math.ulp(max(abs(a), abs(b)))
            step *= max(spec.max_length * (1 - 1e-12) - rounding, 0) / length
        if step == b - a:
            return Ride(a, b, spec)
        moved = abs(step - (b - a))
        a = (a + b - step) / 2
        b = a + step
        if site is None or moved <= site.hair * (100 if turn < 10 else 5000):  # the latter is a solver's rounding
            return Ride(a, b, spec)
    return None
