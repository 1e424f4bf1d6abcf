"""Moving a link's ends the last little way, so that they keep to every limit."""

import math

from travelator.solvers.problem import Problem
from travelator.travel.links import LocalLink

_LENGTH_MARGIN = 1e-12  # a share of the maximum length, so that rounding cannot pass it

# The site and the other limits are applied in turn. They agree once the others move an end by no
# more than so many of the site's margins. Late rounds settle for a cone solver's own rounding.
_AGREEMENT_BY_ROUND = [100] * 10 + [5000] * 10


def link_within_limits(problem: Problem, a: complex, b: complex) -> LocalLink | None:
    """A link near these ends that keeps to the site, the angle and the length, if one is found."""
    site = problem.site
    for agreement in _AGREEMENT_BY_ROUND:
        if site is not None:
            a = site.nearest(a)
            b = site.nearest(b)
        step = _allowed_step(problem, a, b)
        if step == b - a:
            return LocalLink(a, b, problem.device)

        moved = abs(step - (b - a))
        a = (a + b - step) / 2
        b = a + step
        if site is None or moved <= agreement * site.margin:
            return LocalLink(a, b, problem.device)
    return None


def _allowed_step(problem: Problem, a: complex, b: complex) -> complex:
    """The step from a to b, projected on any fixed line and cut to the maximum length."""
    device = problem.device
    step = b - a
    if device.heading is not None:
        step = device.heading * (step / device.heading).real
    length = problem.metric.link_length(0j, step)
    if length > device.max_length:
        rounding = 4 * math.ulp(max(abs(a), abs(b)))
        step *= max(device.max_length * (1 - _LENGTH_MARGIN) - rounding, 0) / length
    return step
