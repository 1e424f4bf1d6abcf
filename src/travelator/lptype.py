"""LP-type problems, explicit and implicit, for any problem of your own.

You bring two primitives: `optimum`, which solves a handful of constraints, and a test of a
solution against many. Give the test a tolerance. The optimum need not be unique: the constraints
kept in hand are allowed to grow slowly, so ties cannot make the search go round in circles.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import cycle
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from travelator.model.types import Column, Indices

__all__ = ["Result", "solve", "solve_implicit"]

Constraint = TypeVar("Constraint")
Solution = TypeVar("Solution")
Problem = TypeVar("Problem")  # an implicit set of constraints


@dataclass(frozen=True)
class Result(Generic[Solution, Constraint]):
    """The answer to an LP-type problem.

    Attributes:
        solution: the optimum, which violates nothing.
        constraints: the few constraints of which it is the optimum.

    Example:
        >>> highest = tv.lptype.solve([3, 9, 4], max, lambda top, rows: rows > top, dimension=1)
        >>> int(highest.solution), 1 in highest.constraints
        (9, True)
    """

    solution: Solution
    constraints: tuple[Constraint, ...]


def solve(
    constraints: ArrayLike,
    optimum: Callable[[Column], Solution],
    violates: Callable[[Solution, Column], ArrayLike],
    *,
    dimension: int,
    seed: int = 0,
    start: Iterable[int] = (),
) -> Result[Solution, int]:
    """Solve an explicit problem by Clarkson's sampling: O(n) expected tests in a fixed dimension.

    Args:
        constraints: one in each row.
        optimum: `optimum(rows)` solves a few rows.
        violates: `violates(solution, rows)` says which of many rows a solution breaks.
        dimension: the most constraints that it can take to define an optimum.
        seed: for the sampling.
        start: the numbers of some rows that are likely to matter.

    Returns:
        The optimum, with the numbers of the rows that define it.

    Example:
        The shortest interval that holds some numbers:

        >>> interval = tv.lptype.solve(
        ...     [4, -2, 7, 1],
        ...     lambda rows: (int(rows.min()), int(rows.max())),
        ...     lambda ends, rows: (rows < ends[0]) | (rows > ends[1]),
        ...     dimension=2,
        ... )
        >>> interval.solution
        (-2, 7)
    """
    table = np.asarray(constraints)
    if not len(table):
        raise ValueError("There are no constraints. Give at least one.")
    random = np.random.default_rng(seed)
    hand: _Hand[Solution, int] = _Hand(
        lambda rows: optimum(table[rows]),
        lambda solution, row: bool(np.any(violates(solution, table[[row]]))),
        dimension,
        list(start) or [int(random.integers(len(table)))],
    )

    def violators_among(rows: Indices) -> Indices:
        is_broken = np.asarray(violates(hand.solution, table[rows]), dtype=bool)
        return np.compress(is_broken, rows)

    def satisfy(rows: Indices) -> None:
        if len(rows) <= (4 * dimension) ** 2:
            while len(violators := violators_among(rows)):
                hand.add(int(random.choice(violators)))
            return
        # A sample of d √n leaves about √n violators, and among them a defining constraint.
        root = math.isqrt(len(rows))
        kept = rows[:0]
        while True:
            sample = random.choice(rows, dimension * root)
            satisfy(np.concatenate([kept, sample]))
            violators = violators_among(rows)
            if not len(violators):
                return
            if len(violators) <= 2 * root:
                kept = np.concatenate([kept, violators])[-2 * dimension * root :]

    satisfy(np.arange(len(table)))
    return hand.result()


def solve_implicit(
    problem: Problem,
    optimum: Callable[[list[Constraint]], Solution],
    violates: Callable[[Solution, Constraint], bool],
    violator: Callable[[Solution, Problem], Constraint | None],
    split: Callable[[Problem], Sequence[Problem]],
    *,
    dimension: int,
    start: Iterable[Constraint],
    seed: int = 0,
) -> Result[Solution, Constraint]:
    """Solve a problem whose constraints are too many to list, by Chan's recursion.

    The parts of a problem are tried in random order, and only a broken one is entered.

    Args:
        problem: any value that stands for a set of constraints.
        optimum: `optimum(constraints)` solves a few of them.
        violates: `violates(solution, constraint)` says whether a solution breaks one.
        violator: the decision procedure. `violator(solution, problem)` gives a constraint that
            the solution breaks, or None.
        split: `split(problem)` gives smaller problems that together hold the same constraints,
            or none if it is small.
        dimension: the most constraints that it can take to define an optimum.
        start: at least one constraint.
        seed: for the order of the parts.

    Example:
        The highest of n (20 - n), where a problem is a range of n:

        >>> def height(n):
        ...     return n * (20 - n)
        >>> peak = tv.lptype.solve_implicit(
        ...     range(20),
        ...     optimum=lambda few: max(map(height, few)),
        ...     violates=lambda top, n: height(n) > top,
        ...     violator=lambda top, part: next((n for n in part if height(n) > top), None),
        ...     split=lambda part: [part[::2], part[1::2]] if len(part) > 2 else [],
        ...     dimension=1,
        ...     start=[0],
        ... )
        >>> peak.solution
        100
    """
    random = np.random.default_rng(seed)
    hand = _Hand(optimum, violates, dimension, start)

    def satisfy(whole: Problem, broken: Constraint | None) -> None:
        parts = split(whole)
        if not parts:
            while broken is not None:
                hand.add(broken)
                broken = violator(hand.solution, whole)
            return
        turns = cycle(random.permutation(len(parts)))
        sound_in_a_row = 0
        while sound_in_a_row < len(parts):
            part = parts[next(turns)]
            broken = violator(hand.solution, part)
            if broken is not None:
                satisfy(part, broken)
                sound_in_a_row = 0
            sound_in_a_row += 1

    broken = violator(hand.solution, problem)
    if broken is not None:
        satisfy(problem, broken)
    return hand.result()


class _Hand(Generic[Solution, Constraint]):
    """The constraints in hand, and their optimum."""

    def __init__(
        self,
        optimum: Callable[[list[Constraint]], Solution],
        violates: Callable[[Solution, Constraint], bool],
        dimension: int,
        start: Iterable[Constraint],
    ) -> None:
        self._optimum = optimum
        self._violates = violates
        self._room = 3 * dimension
        self._constraints = list(start)
        self.solution = optimum(self._constraints)

    def add(self, constraint: Constraint) -> None:
        """Take up a constraint that the solution breaks."""
        self._constraints.append(constraint)
        self.solution = self._optimum(self._constraints)
        if self._violates(self.solution, constraint):
            raise ArithmeticError(
                "An optimum violates one of its own constraints. Give the test a tolerance."
            )
        if len(self._constraints) > self._room:
            self._room += 1
            self._drop_idle_constraints()

    def result(self) -> Result[Solution, Constraint]:
        return Result(self.solution, tuple(self._constraints))

    def _drop_idle_constraints(self) -> None:
        """Drop each that the optimum of the rest obeys anyway. The newest one stays."""
        for k in reversed(range(len(self._constraints) - 1)):
            rest = self._constraints[:k] + self._constraints[k + 1 :]
            solution = self._optimum(rest)
            if not self._violates(solution, self._constraints[k]):
                self._constraints = rest
                self.solution = solution
