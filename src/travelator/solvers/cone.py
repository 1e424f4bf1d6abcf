"""The convex core: the best ends for some trips whose routes are given, as one small cone program."""

import math
from collections.abc import Sequence
from itertools import repeat
from typing import NamedTuple

from ..worst.ground import Norm
from .problem import Problem
from .program import Program, Terms

End = int | complex  # ends 2k and 2k + 1 belong to new link k; a complex number is a fixed point
Ends = dict[int, complex]
Sides = tuple[tuple[complex, complex], ...]  # of a convex area: a point on each, and its inward unit normal


class Path(NamedTuple):
    """One route of one trip. Its time is `cost`, plus the walks, plus the time riding new `links`.

    Each walk joins a new link's end to another end or a fixed point. The mean of many trips is a path too, with
    the `shares` of travellers on each walk and on the rides.
    """

    cost: float
    walks: tuple[tuple[int, End], ...]
    links: tuple[int, ...] = ()
    shares: tuple[float, ...] = ()
    riders: float = 1.0

    def then(self, other: "Path") -> "Path":
        return Path(self.cost + other.cost, self.walks + other.walks, self.links + other.links)

    def time(self, problem: Problem, ends: Ends) -> float:
        walk, time = problem.fixed.ground.walk, self.cost
        for (end, other), share in zip(self.walks, self.shares or repeat(1.0), strict=False):
            time += share * walk(ends[end], ends[other] if isinstance(other, int) else other)
        for link in self.links:
            time += self.riders * problem.spec.pace * walk(ends[2 * link], ends[2 * link + 1])
        return time


class Placement(NamedTuple):
    """The ends of the paths' links, and a lower bound: infinite if nothing is feasible, None if none was proved."""

    ends: Ends
    bound: float | None


def place(
    problem: Problem,
    paths: Sequence[Path],
    cap: float | None = None,
    regions: Sequence[Sides] = (),
    forward: Sequence[complex] = (),
) -> Placement:
    """The ends that make the slowest path quickest or, with a `cap` on its time, the links shortest.

    `regions`, if any, holds one for each end. The first link may not point against any direction in `forward`.
    """
    spec, centres = problem.spec, _centres(problem, paths)
    free = cap is None and not (regions or forward or spec.heading) and spec.max_length == math.inf
    if free and len(paths) == 1 and len(centres) == 2 and len(paths[0].walks) == 2 and not paths[0].shares:
        return Placement(centres, paths[0].time(problem, centres))  # one trip rides door to door
    for _ in range(3):
        found, scale = _place_near(centres, problem, paths, cap, regions, forward)
        if found.bound is None or found.bound == math.inf or scale <= 8 * (cap or found.bound):
            break
        centres = found.ends  # the guess was far off, which costs digits
    return found


def _centres(problem: Problem, paths: Sequence[Path]) -> Ends:
    """A guess at each end: the first fixed point that is walked to or from it.

    The best end is within the best time of that point, so the program is well scaled even when the time is
    tiny beside the distance between the ends.
    """
    guesses = {end: to for path in reversed(paths) for end, to in path.walks if not isinstance(to, int)}
    centres, spec, anywhere = {}, problem.spec, next(iter(guesses.values()))
    for link in sorted({link for path in paths for link in path.links}):
        a = guesses.get(2 * link, guesses.get(2 * link + 1, anywhere))
        b = guesses.get(2 * link + 1, a)
        if spec.is_point:
            a = b = (a + b) / 2
        elif spec.heading is not None:
            b = a + spec.heading * ((b - a) / spec.heading).real
        centres[2 * link], centres[2 * link + 1] = a, b
    return centres


def _place_near(
    centres: Ends,
    problem: Problem,
    paths: Sequence[Path],
    cap: float | None,
    regions: Sequence[Sides],
    forward: Sequence[complex],
) -> tuple[Placement, float]:
    """The program is centred on a guess at the ends and scaled to unit size. Give the scale too."""
    spec, ground = problem.spec, problem.fixed.ground
    assert isinstance(ground, Norm)
    spans = {a // 2: float(ground.span(centres[a], centres[a + 1])) for a in centres if a % 2 == 0}
    sides = [
        (end, inward, ((centres[end] - at) / inward).real) for end in centres if regions for at, inward in regions[end]
    ]
    aims = [(way, ((centres[1] - centres[0]) / way).real) for way in forward]
    rooms = [room for _, _, room in sides] + [room for _, room in aims]
    excess = max(max(spans.values()) - spec.max_length, *(-room for room in rooms), cap or 0.0)
    if not (scale := float(max(excess, *(path.time(problem, centres) for path in paths)))):
        return Placement(centres, 0.0 if cap is None else sum(spans.values())), 0.0

    program, axes = Program(ground.p), (1,) if problem.on_line else (1, 1j)
    shifts: dict[int, Terms] = {}  # of each end from its centre, in units of `scale`
    steps: dict[int, Terms] = {}  # of each link's end b from its end a, likewise
    for link in spans:
        a: Terms = [(program.variable(), axis) for axis in axes]
        if spec.is_point or spec.heading is not None:
            steps[link] = [(program.variable(), spec.heading)] if spec.heading else []
            b = a + steps[link]
        else:
            b = [(program.variable(), axis) for axis in axes]
            steps[link] = b + _scaled(a, -1)
        shifts[2 * link], shifts[2 * link + 1] = a, b
    for end, inward, room in sides:
        program.positive(room / scale, shifts[end], 1 / inward)
    for way, room in aims:
        program.positive(room / scale, steps[0], 1 / way)

    lengths: dict[int, tuple[int, float]] = {}  # each link's variable, and its unit
    if not spec.is_point and (spec.pace > 0 or cap is not None or spec.max_length < math.inf):
        for link, span in spans.items():
            unit, step = max(scale, span), centres[2 * link + 1] - centres[2 * link]
            lengths[link] = program.norm(step / unit, _scaled(steps[link], scale / unit)), unit
            if spec.max_length < math.inf:
                program.positive(spec.max_length / unit, [(lengths[link][0], -1.0)])

    slowest = {program.variable(): 1.0} if cap is None else {}
    walks: dict[tuple[int, End, type], int] = {}
    for path in paths:
        terms = dict(slowest)
        for (end, to), share in zip(path.walks, path.shares or repeat(1.0), strict=False):
            if (walk := walks.get(key := (end, to, type(to)))) is None:
                at, back = (centres[to], _scaled(shifts[to], -1)) if isinstance(to, int) else (to, [])
                walk = walks[key] = program.norm((centres[end] - at) / scale, _merged(shifts[end], back))
            terms[walk] = terms.get(walk, 0) - share
        for length, unit in (lengths[link] for link in path.links if lengths):
            terms[length] = terms.get(length, 0) - path.riders * spec.pace * unit / scale
        program.positive(((cap or 0.0) - path.cost) / scale, terms.items())

    unit = scale if cap is None else max(scale, *spans.values())
    costs = slowest or {length: own / unit for length, own in lengths.values()}
    accuracy = 1e-8 if cap is None or problem.target is None else 1e-10
    values, bound = program.minimise(costs, min(accuracy, problem.tolerance / 100))
    ends = {end: centres[end] + scale * sum(values[v] * way for v, way in shifts[end]) for end in centres}
    for link in spans:  # a mandatory link may be shortest with no length at all
        if cap is not None and abs(ends[2 * link + 1] - ends[2 * link]) < 1e-8 * scale:
            ends[2 * link + 1] = ends[2 * link]
    return Placement(ends, None if bound is None else max(bound * unit, 0.0)), scale


def _scaled(terms: Terms, factor: float) -> Terms:
    return [(variable, direction * factor) for variable, direction in terms]


def _merged(terms: Terms, more: Terms) -> Terms:
    """The sum of two vectors, which share variables if they are the two ends of a link at a fixed angle."""
    if not more:
        return terms
    total = dict(terms)
    for variable, direction in more:
        total[variable] = total.get(variable, 0) + direction
    return list(total.items())
