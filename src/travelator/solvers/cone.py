"""The convex core: the best ends for some trips whose routes are given, as one small cone program."""

import math
from collections.abc import Iterable, Sequence
from itertools import accumulate, chain, repeat
from typing import Any, NamedTuple

import clarabel

from ..worst.ground import Norm
from .problem import Problem

End = int | complex  # ends 2k and 2k + 1 belong to new link k; a complex number is a fixed point
Sides = tuple[tuple[complex, complex], ...]  # of a convex area: a point on each, and its inward unit normal


class Path(NamedTuple):
    """One route of one trip. Its time is `cost`, plus the walks, plus the time riding new `links`.

    The mean of many trips is a path too, with the `shares` of travellers on each walk and on the rides.
    """

    cost: float
    walks: tuple[tuple[End, End], ...]
    links: tuple[int, ...] = ()
    shares: tuple[float, ...] = ()
    riders: float = 1.0

    def then(self, other: "Path") -> "Path":
        return Path(self.cost + other.cost, self.walks + other.walks, self.links + other.links)

    def time(self, problem: Problem, ends: Sequence[complex]) -> float:
        walk, time = problem.fixed.ground.walk, self.cost
        for (x, y), share in zip(self.walks, self.shares or repeat(1.0), strict=False):
            time += share * walk(ends[x] if isinstance(x, int) else x, ends[y] if isinstance(y, int) else y)
        for link in self.links:
            time += self.riders * problem.spec.pace * walk(ends[2 * link], ends[2 * link + 1])
        return time


class Placement(NamedTuple):
    """`bound` is the dual value: infinite if nothing is feasible, and None if the solver proved nothing."""

    ends: list[complex]
    bound: float | None


class _Matrix(NamedTuple):
    """All that Clarabel reads of a SciPy CSC matrix. SciPy takes longer to import than most solves take."""

    data: list[float]
    indices: list[int]
    indptr: list[int]
    shape: tuple[int, int]
    has_canonical_format: bool = True


_STEPS = 0.99, 0.9, 0.6  # how boldly each attempt steps; after the first, it is careful in other ways too


def _settings(step: float, accuracy: float) -> Any:
    settings, careful = clarabel.DefaultSettings(), step < _STEPS[0]
    settings.verbose = settings.presolve_enable = settings.chordal_decomposition_enable = False
    settings.equilibrate_enable = settings.iterative_refinement_enable = careful  # the rows are scaled already
    settings.static_regularization_constant = 1e-8 if careful else 1e-11
    settings.direct_solve_method, settings.max_step_fraction = "qdldl", step
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = accuracy
    return settings


class _Program:
    """Each row is `constant + sum of coefficient * variable`, and runs of rows lie in cones."""

    def __init__(self, p: float) -> None:
        self._p = p
        self._columns: list[tuple[list[int], list[float]]] = []
        self._constants: list[float] = []
        self._cones: list[Any] = []

    def variable(self) -> int:
        self._columns.append(([], []))
        return len(self._columns) - 1

    def _row(self, constant: float, terms: Iterable[tuple[int, float]]) -> None:
        row = len(self._constants)
        self._constants.append(constant)
        for variable, coefficient in terms:
            if coefficient:
                rows, values = self._columns[variable]
                rows.append(row)
                values.append(-coefficient)

    def positive(self, constant: float, terms: Iterable[tuple[int, float]]) -> None:
        if abs(constant) > 1:  # a far limit
            terms, constant = [(v, c / abs(constant)) for v, c in terms], math.copysign(1, constant)
        self._row(constant, terms)
        self._cones.append(clarabel.NonnegativeConeT(1))

    def norm(self, constant: complex, terms: dict[int, complex]) -> int:
        """A new variable that is at least the norm of a vector."""
        size = self.variable()

        def along(axis: complex) -> tuple[float, list[tuple[int, float]]]:
            return (constant * axis).real, [(v, (c * axis).real) for v, c in terms.items()]

        if self._p == 2:
            self._row(0.0, [(size, 1.0)])
            self._row(*along(1))
            self._row(*along(-1j))
            self._cones.append(clarabel.SecondOrderConeT(3))
        elif self._p in (1, math.inf):
            for axis in (1, 1j, -1, -1j):
                offset, parts = along(axis * (1 + 1j) if self._p == 1 else axis)
                self.positive(offset, [*parts, (size, 1.0)])
        else:  # |x| <= share^(1/p) size^(1 - 1/p), and likewise |y| with the rest of the size
            share = self.variable()
            for axis, rest in ((1, [(share, 1.0)]), (-1j, [(size, 1.0), (share, -1.0)])):
                self._row(0.0, rest)
                self._row(0.0, [(size, 1.0)])
                self._row(*along(axis))
                self._cones.append(clarabel.PowerConeT(1 / self._p))
        return size

    def minimise(self, costs: dict[int, float], accuracy: float) -> tuple[list[float], float | None]:
        size = len(self._columns)
        matrix = _Matrix(
            list(chain.from_iterable(values for _, values in self._columns)),
            list(chain.from_iterable(rows for rows, _ in self._columns)),
            [0, *accumulate(len(rows) for rows, _ in self._columns)],
            (len(self._constants), size),
        )
        program = _Matrix([], [], [0] * (size + 1), (size, size)), [costs.get(v, 0.0) for v in range(size)]
        fallback: tuple[list[float], float | None] = [0.0] * size, None
        for step in _STEPS:
            settings = _settings(step, accuracy)
            result = clarabel.DefaultSolver(*program, matrix, self._constants, self._cones, settings).solve()
            if result.status == clarabel.SolverStatus.PrimalInfeasible:
                return fallback[0], math.inf
            if result.status == clarabel.SolverStatus.Solved:
                return result.x, min(result.obj_val, result.obj_val_dual)
            # Any dual iterate gives a bound, less its residual times the size of a solution. A solution of
            # modest value has variables of modest size, so a large bound is capped, and stays valid.
            almost, dual = result.status == clarabel.SolverStatus.AlmostSolved, result.z
            residual = sum(
                abs(costs.get(v, 0.0) + sum(dual[row] * value for row, value in zip(*column, strict=True)))
                for v, column in enumerate(self._columns)
            )
            value = -sum(z * constant for z, constant in zip(dual, self._constants, strict=True))
            bound = min(value - residual * (2 * max(1, *map(abs, result.x)) if almost else 100), 10)
            if (almost or bound == 10) and (fallback[1] is None or bound > fallback[1]):
                fallback = result.x if almost else fallback[0], bound
        return fallback


def _centres(problem: Problem, paths: Sequence[Path], links: int) -> list[complex]:
    """A guess at each end: the first fixed point that is walked to or from it.

    The best end is within the best time of that point, so the program is well scaled even when the time is
    tiny beside the distance between the ends.
    """
    guesses: dict[int, complex] = {}
    for path in paths:
        for x, y in path.walks:
            if isinstance(x, int) != isinstance(y, int):
                end, point = (x, y) if isinstance(x, int) else (y, x)
                guesses.setdefault(int(end.real), point)
    centres = [guesses.get(end, guesses.get(end ^ 1, next(iter(guesses.values())))) for end in range(2 * links)]
    for a in range(0, 2 * links, 2):
        if problem.spec.is_point:
            centres[a + 1] = centres[a]
        elif (heading := problem.spec.heading) is not None:
            centres[a + 1] = centres[a] + heading * ((centres[a + 1] - centres[a]) / heading).real
    return centres


def place(
    problem: Problem,
    paths: Sequence[Path],
    links: int,
    cap: float | None = None,
    regions: Sequence[Sides] = (),
    forward: Sequence[complex] = (),
) -> Placement:
    """The ends that make the slowest path quickest or, with a `cap` on its time, the links shortest.

    `regions` holds one for each end. The first link may not point against any direction in `forward`.
    """
    centres = _centres(problem, paths, links)
    for _ in range(3):
        found, scale = _place_near(centres, problem, paths, cap, regions, forward)
        if found.bound in (None, math.inf) or scale <= 8 * (cap or max(p.time(problem, found.ends) for p in paths)):
            break
        centres = found.ends  # the guess was far off, which costs digits
    return found


def _place_near(
    centres: list[complex],
    problem: Problem,
    paths: Sequence[Path],
    cap: float | None,
    regions: Sequence[Sides],
    forward: Sequence[complex],
) -> tuple[Placement, float]:
    """The program is centred on a guess at the ends and scaled to unit size. Give the scale too."""
    spec, ground, links = problem.spec, problem.fixed.ground, len(centres) // 2
    assert isinstance(ground, Norm)
    spans = [ground.span(centres[2 * k], centres[2 * k + 1]) for k in range(links)]
    # Each limit is (direction, end, other end or None, room): Re(conj(direction) (shift - other's)) + room >= 0.
    limits: list[tuple[complex, int, int | None, float]] = [
        (inward, end, None, ((centres[end] - corner) / inward).real)
        for end, region in enumerate(regions)
        for corner, inward in region
    ]
    limits += [(way, 1, 0, ((centres[1] - centres[0]) / way).real) for way in forward]
    excess = max(0.0, max(spans) - spec.max_length, *(-room for *_, room in limits))
    scale = float(max(cap or 0.0, excess, *(path.time(problem, centres) for path in paths)))
    if scale == 0:
        return Placement(centres, 0.0 if cap is None else sum(spans)), 0.0

    program = _Program(ground.p)
    shifts: list[dict[int, complex]] = []  # of each end from its centre, in units of `scale`
    axes = (1,) if problem.on_line else (1, 1j)
    for _ in range(links):
        a: dict[int, complex] = {program.variable(): axis for axis in axes}
        if spec.is_point:
            shifts += [a, a]
        elif spec.heading is not None:
            shifts += [a, {**a, program.variable(): spec.heading}]
        else:
            shifts += [a, {program.variable(): axis for axis in axes}]

    def between(x: End, y: End | None, weight: float = 1.0) -> dict[int, complex]:
        terms = {v: c * weight for v, c in shifts[x].items()} if isinstance(x, int) else {}
        for v, c in shifts[y].items() if isinstance(y, int) else ():
            terms[v] = terms.get(v, 0) - c * weight
        return terms

    def distance(x: End, y: End, unit: float) -> int:
        step = (centres[x] if isinstance(x, int) else x) - (centres[y] if isinstance(y, int) else y)
        return program.norm(step / unit, between(x, y, scale / unit))

    units = [max(scale, float(span)) for span in spans]  # of each link's length
    measured = not spec.is_point and (spec.pace > 0 or cap is not None or spec.max_length < math.inf)
    lengths = [distance(2 * k, 2 * k + 1, units[k]) for k in range(links * measured)]
    for length, unit in zip(lengths, units, strict=False):
        if spec.max_length < math.inf:
            program.positive(spec.max_length / unit, [(length, -1.0)])
    for direction, end, other, room in limits:
        program.positive(room / scale, [(v, (c / direction).real) for v, c in between(end, other).items()])

    slowest = program.variable() if cap is None else None
    walks: dict[tuple[Any, ...], int] = {}
    for path in paths:
        terms = {} if slowest is None else {slowest: 1.0}
        for (x, y), share in zip(path.walks, path.shares or repeat(1.0), strict=False):
            x, y = (x, y) if isinstance(x, int) else (y, x)
            if (key := (x, y, type(y))) not in walks:
                walks[key] = distance(x, y, scale)
            terms[walks[key]] = terms.get(walks[key], 0) - share
        for k in path.links if measured else ():
            terms[lengths[k]] = terms.get(lengths[k], 0) - path.riders * spec.pace * units[k] / scale
        program.positive(((cap or 0.0) - path.cost) / scale, terms.items())

    if slowest is None:
        unit, costs = max(units), {v: u / max(units) for v, u in zip(lengths, units, strict=False)}
    else:
        unit, costs = scale, {slowest: 1.0}
    values, bound = program.minimise(
        costs, min(1e-8 if cap is None or problem.target is None else 1e-10, problem.tolerance / 100)
    )
    ends = [c + scale * sum(values[v] * way for v, way in s.items()) for c, s in zip(centres, shifts, strict=True)]
    for k in range(0, len(ends) if cap is not None else 0, 2):
        if abs(ends[k + 1] - ends[k]) < 1e-8 * scale:  # a mandatory link may be best with no length at all
            ends[k + 1] = ends[k]
    return Placement(ends, None if bound is None else max(bound * unit, 0.0)), scale
