"""A small cone program, built row by row and handed to Clarabel. Its numbers are of unit size."""

import math
from collections.abc import Iterable
from functools import cache
from itertools import accumulate, chain
from typing import NamedTuple, TypeAlias

import clarabel

# A vector in the plane, as the sum of each variable times its direction.
Terms: TypeAlias = list[tuple[int, complex]]

_X = 1  # times these, a vector's real part is its x, or its y
_Y = -1j
_NOT_NEGATIVE = clarabel.NonnegativeConeT(1)
_EUCLIDEAN_CONE = clarabel.SecondOrderConeT(3)

# How boldly each attempt steps. After the first, an attempt is careful in other ways too.
_STEP_FRACTIONS = (0.99, 0.9, 0.6)

# A solution whose value is modest has variables of modest size. So where an attempt fails, a
# bound that assumes such variables is valid up to such a value.
_MODEST_VALUE = 10
_MODEST_VARIABLE = 100


class _Matrix(NamedTuple):
    """All that Clarabel reads of SciPy's CSC matrix, which takes longer to import than to solve."""

    data: list[float]
    indices: list[int]
    indptr: list[int]
    shape: tuple[int, int]
    has_canonical_format: bool = True


class Program:
    """Each row is `constant + sum(coefficient * variable)`, and runs of rows lie in cones.

    Norms are p-norms.
    """

    def __init__(self, p: float) -> None:
        self._p = p
        self._rows: list[list[int]] = []  # for each variable, the rows that it is in
        self._coefficients: list[list[float]] = []  # negated, as Clarabel takes them
        self._constants: list[float] = []
        self._cones: list[object] = []

    def add_variable(self) -> int:
        """The number of a new variable."""
        self._rows.append([])
        self._coefficients.append([])
        return len(self._rows) - 1

    def require_not_negative(
        self, constant: float, terms: Iterable[tuple[int, complex]], axis: complex = _X
    ) -> None:
        """The row is the constant plus the real part of the terms times `axis`."""
        size = max(abs(constant), 1)  # a far limit is scaled down
        self._add_row(constant / size, terms, axis / size)
        self._cones.append(_NOT_NEGATIVE)

    def add_norm(self, constant: complex, terms: Terms) -> int:
        """A new variable that is at least the norm of a vector."""
        norm = self.add_variable()
        if self._p == 2:
            self._add_euclidean_cone(norm, constant, terms)
        elif self._p in (1, math.inf):  # the unit ball is a square, and each side is one row
            for turn in (1, 1j, -1, -1j):
                axis = turn * (1 + 1j) if self._p == 1 else turn
                self.require_not_negative((constant * axis).real, [*terms, (norm, 1 / axis)], axis)
        else:  # |x| <= part^(1/p) norm^(1 - 1/p), and likewise |y| with the rest of the norm
            part = self.add_variable()
            for axis, share in ((_X, [(part, 1.0)]), (_Y, [(norm, 1.0), (part, -1.0)])):
                self._add_row(0.0, share)
                self._add_row(0.0, ((norm, 1.0),))
                self._add_row((constant * axis).real, terms, axis)
                self._cones.append(clarabel.PowerConeT(1 / self._p))
        return norm

    def minimise(
        self, costs: dict[int, float], accuracy: float
    ) -> tuple[list[float], float | None]:
        """The variables, and a lower bound: infinite if nothing is feasible, None if unproven."""
        size = len(self._rows)
        no_quadratic_costs = _Matrix([], [], [0] * (size + 1), (size, size))
        linear_costs = [costs.get(variable, 0.0) for variable in range(size)]
        program = (no_quadratic_costs, linear_costs, self._matrix(), self._constants, self._cones)

        values = [0.0] * size
        best_bound = None
        for step_fraction in _STEP_FRACTIONS:
            result = clarabel.DefaultSolver(*program, _settings(step_fraction, accuracy)).solve()
            if result.status == clarabel.SolverStatus.Solved:
                return result.x, min(result.obj_val, result.obj_val_dual)
            if result.status == clarabel.SolverStatus.PrimalInfeasible:
                return values, math.inf

            is_close = result.status == clarabel.SolverStatus.AlmostSolved
            largest_variable = 2 * max(1, *map(abs, result.x)) if is_close else _MODEST_VARIABLE
            bound = self._bound_from_dual(result.z, linear_costs, largest_variable)
            is_useful = is_close or bound == _MODEST_VALUE
            if is_useful and (best_bound is None or bound > best_bound):
                best_bound = bound
                if is_close:
                    values = result.x
        return values, best_bound

    def _bound_from_dual(
        self, dual: list[float], costs: list[float], largest_variable: float
    ) -> float:
        """Any dual iterate gives a bound: its value, less its residual times a solution's size."""
        residual = 0.0
        for cost, rows, coefficients in zip(costs, self._rows, self._coefficients, strict=True):
            column = zip(rows, coefficients, strict=True)
            residual += abs(cost + sum(dual[row] * coefficient for row, coefficient in column))
        value = -sum(z * constant for z, constant in zip(dual, self._constants, strict=True))
        return min(value - residual * largest_variable, _MODEST_VALUE)

    def _add_euclidean_cone(self, norm: int, constant: complex, terms: Terms) -> None:
        """Its rows are the norm, x and y. Most rows are these, so they are written in one go."""
        row = len(self._constants)
        self._constants += (0.0, constant.real, constant.imag)
        self._rows[norm].append(row)
        self._coefficients[norm].append(-1.0)
        for variable, direction in terms:
            if direction.real:
                self._rows[variable].append(row + 1)
                self._coefficients[variable].append(-direction.real)
            if direction.imag:
                self._rows[variable].append(row + 2)
                self._coefficients[variable].append(-direction.imag)
        self._cones.append(_EUCLIDEAN_CONE)

    def _add_row(
        self, constant: float, terms: Iterable[tuple[int, complex]], axis: complex = _X
    ) -> None:
        row = len(self._constants)
        self._constants.append(constant)
        for variable, direction in terms:
            coefficient = (direction * axis).real
            if coefficient:
                self._rows[variable].append(row)
                self._coefficients[variable].append(-coefficient)

    def _matrix(self) -> _Matrix:
        return _Matrix(
            data=list(chain(*self._coefficients)),
            indices=list(chain(*self._rows)),
            indptr=[0, *accumulate(map(len, self._rows))],
            shape=(len(self._constants), len(self._rows)),
        )


@cache
def _settings(step_fraction: float, accuracy: float) -> object:
    is_careful = step_fraction < _STEP_FRACTIONS[0]
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.presolve_enable = False
    settings.chordal_decomposition_enable = False
    settings.direct_solve_method = "qdldl"
    settings.max_step_fraction = step_fraction
    settings.equilibrate_enable = is_careful  # the rows are scaled already
    settings.iterative_refinement_enable = is_careful
    settings.static_regularization_constant = 1e-8 if is_careful else 1e-11
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = accuracy
    return settings
