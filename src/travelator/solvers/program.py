"""A small cone program, built row by row and handed to Clarabel."""

import math
from collections.abc import Iterable
from functools import cache
from itertools import accumulate, chain
from typing import Any, NamedTuple

import clarabel

_STEPS = 0.99, 0.9, 0.6  # how boldly each attempt steps; after the first, it is careful in other ways too
_POSITIVE, _ROUND = clarabel.NonnegativeConeT(1), clarabel.SecondOrderConeT(3)

Terms = list[tuple[int, complex]]  # a vector, as the sum of each variable times its direction


class _Matrix(NamedTuple):
    """All that Clarabel reads of a SciPy CSC matrix. SciPy takes longer to import than most solves take."""

    data: list[float]
    indices: list[int]
    indptr: list[int]
    shape: tuple[int, int]
    has_canonical_format: bool = True


@cache
def _settings(step: float, accuracy: float) -> Any:
    settings, careful = clarabel.DefaultSettings(), step < _STEPS[0]
    settings.verbose = settings.presolve_enable = settings.chordal_decomposition_enable = False
    settings.equilibrate_enable = settings.iterative_refinement_enable = careful  # the rows are scaled already
    settings.static_regularization_constant = 1e-8 if careful else 1e-11
    settings.direct_solve_method, settings.max_step_fraction = "qdldl", step
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = accuracy
    return settings


class Program:
    """Each row is `constant + sum of coefficient * variable`, and runs of rows lie in cones. It is of unit size."""

    def __init__(self, p: float) -> None:
        self._p = p
        self._rows: list[list[int]] = []  # for each variable
        self._values: list[list[float]] = []  # negated, as Clarabel takes them
        self._constants: list[float] = []
        self._cones: list[Any] = []

    def variable(self) -> int:
        self._rows.append([])
        self._values.append([])
        return len(self._rows) - 1

    def _row(self, constant: float, terms: Iterable[tuple[int, complex]], axis: complex = 1) -> None:
        row = len(self._constants)
        self._constants.append(constant)
        for variable, direction in terms:
            if coefficient := (direction * axis).real:
                self._rows[variable].append(row)
                self._values[variable].append(-coefficient)

    def positive(self, constant: float, terms: Iterable[tuple[int, complex]], axis: complex = 1) -> None:
        """The row takes the real part of each term times `axis`."""
        size = max(abs(constant), 1)  # a far limit is scaled down
        self._row(constant / size, terms, axis / size)
        self._cones.append(_POSITIVE)

    def norm(self, constant: complex, terms: Terms) -> int:
        """A new variable that is at least the norm of a vector."""
        size = self.variable()
        if self._p == 2:
            self._row(0.0, ((size, 1.0),))
            self._row(constant.real, terms)
            self._row(constant.imag, terms, -1j)
            self._cones.append(_ROUND)
        elif self._p in (1, math.inf):
            for turn in (1, 1j, -1, -1j):
                axis = turn * (1 + 1j) if self._p == 1 else turn
                self.positive((constant * axis).real, [*terms, (size, 1 / axis)], axis)
        else:  # |x| <= share^(1/p) size^(1 - 1/p), and likewise |y| with the rest of the size
            share = self.variable()
            for axis, rest in ((1, [(share, 1.0)]), (-1j, [(size, 1.0), (share, -1.0)])):
                self._row(0.0, rest)
                self._row(0.0, ((size, 1.0),))
                self._row((constant * axis).real, terms, axis)
                self._cones.append(clarabel.PowerConeT(1 / self._p))
        return size

    def minimise(self, costs: dict[int, float], accuracy: float) -> tuple[list[float], float | None]:
        """The variables and the dual bound, which is infinite if nothing is feasible and None if none was proved."""
        size, starts = len(self._rows), [0, *accumulate(map(len, self._rows))]
        matrix = _Matrix(list(chain(*self._values)), list(chain(*self._rows)), starts, (len(self._constants), size))
        linear = [costs.get(variable, 0.0) for variable in range(size)]
        program = _Matrix([], [], [0] * (size + 1), (size, size)), linear, matrix, self._constants, self._cones
        values, best = [0.0] * size, None
        for step in _STEPS:
            result = clarabel.DefaultSolver(*program, _settings(step, accuracy)).solve()
            if result.status == clarabel.SolverStatus.Solved:
                return result.x, min(result.obj_val, result.obj_val_dual)
            if result.status == clarabel.SolverStatus.PrimalInfeasible:
                return values, math.inf
            # Any dual iterate gives a bound, less its residual times the size of a solution. A solution of
            # modest value has variables of modest size, so a large bound is capped, and stays valid.
            almost, dual = result.status == clarabel.SolverStatus.AlmostSolved, result.z
            residual = sum(
                abs(cost + sum(dual[row] * value for row, value in zip(rows, column, strict=True)))
                for cost, rows, column in zip(linear, self._rows, self._values, strict=True)
            )
            value = -sum(z * constant for z, constant in zip(dual, self._constants, strict=True))
            bound = min(value - residual * (2 * max(1, *map(abs, result.x)) if almost else 100), 10)
            if (almost or bound == 10) and (best is None or bound > best):
                values, best = result.x if almost else values, bound
        return values, best
