"""LP-type problems, explicit and implicit, for any problem of your own.

You bring two primitives: `optimum`, which solves a handful of constraints, and a test of a solution against
many. Give the test a tolerance. The optimum need not be unique: the constraints kept in hand are allowed to
grow slowly, so ties cannot make the search go round in circles.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

__all__ = ["Result", "solve", "solve_implicit"]

C = TypeVar("C")  # a constraint
S = TypeVar("S")  # a solution
P = TypeVar("P")  # an implicit set of constraints


@dataclass(frozen=True)
class Result(Generic[S, C]):
    """A solution that violates nothing, and the few constraints of which it is the optimum."""

    solution: S
    constraints: tuple[C, ...]


class _Hand(Generic[S, C]):
    """The constraints in hand and their optimum."""

    def __init__(
        self, optimum: Callable[[list[C]], S], violates: Callable[[S, C], bool], dimension: int, start: Iterable[C]
    ) -> None:
        self._optimum, self._violates, self._room = optimum, violates, 3 * dimension
        self.constraints = list(start)
        self.solution = optimum(self.constraints)

    def add(self, constraint: C) -> None:
        self.constraints.append(constraint)
        self.solution = self._optimum(self.constraints)
        if self._violates(self.solution, constraint):
            raise ArithmeticError("An optimum violates one of its own constraints. Give the test a tolerance.")
        if len(self.constraints) > self._room:
            self._room += 1
            for k in reversed(range(len(self.constraints) - 1)):
                rest = self.constraints[:k] + self.constraints[k + 1 :]
                if not self._violates(solution := self._optimum(rest), self.constraints[k]):
                    self.constraints, self.solution = rest, solution

    def result(self) -> Result[S, C]:
        return Result(self.solution, tuple(self.constraints))


def solve(
    constraints: ArrayLike,
    optimum: Callable[[NDArray[Any]], S],
    violates: Callable[[S, NDArray[Any]], ArrayLike],
    *,
    dimension: int,
    seed: int = 0,
    start: Iterable[int] = (),
) -> Result[S, int]:
    """Solve an explicit problem by Clarkson's sampling, with O(n) expected tests for a fixed `dimension`.

    `constraints` has one in each row. `optimum(rows)` solves a few rows, and `violates(solution, rows)` says
    which of many rows a solution breaks. `dimension` is the most constraints that can define an optimum.
    `start` names rows that are likely to matter. The result's constraints are row numbers.
    """
    table, random = np.asarray(constraints), np.random.default_rng(seed)
    if not len(table):
        raise ValueError("There are no constraints. Give at least one.")
    hand: _Hand[S, int] = _Hand(
        lambda rows: optimum(table[rows]),
        lambda solution, row: bool(np.any(violates(solution, table[[row]]))),
        dimension,
        list(start) or [int(random.integers(len(table)))],
    )

    def broken(rows: NDArray[np.intp]) -> NDArray[np.intp]:
        return np.compress(np.asarray(violates(hand.solution, table[rows]), dtype=bool), rows)

    def satisfy(rows: NDArray[np.intp]) -> None:
        if len(rows) <= (4 * dimension) ** 2:
            while len(bad := broken(rows)):
                hand.add(int(random.choice(bad)))
            return
        # A sample of d sqrt(n) leaves about sqrt(n) violators, and among them a defining constraint.
        root, kept = math.isqrt(len(rows)), rows[:0]
        while True:
            satisfy(np.concatenate([kept, random.choice(rows, dimension * root)]))
            if not len(bad := broken(rows)):
                return
            if len(bad) <= 2 * root:
                kept = np.concatenate([kept, bad])[-2 * dimension * root :]

    satisfy(np.arange(len(table)))
    return hand.result()


def solve_implicit(
    problem: P,
    optimum: Callable[[list[C]], S],
    violates: Callable[[S, C], bool],
    violator: Callable[[S, P], C | None],
    split: Callable[[P], Sequence[P]],
    *,
    dimension: int,
    start: Iterable[C],
    seed: int = 0,
) -> Result[S, C]:
    """Solve a problem whose constraints are too many to list, by Chan's recursion.

    `split(problem)` gives smaller problems that together hold the same constraints, or none if it is small.
    `violator(solution, problem)` is the decision procedure: a constraint that the solution breaks, or None.
    `start` holds at least one constraint. Parts are tried in random order, and only a broken one is entered.
    """
    random = np.random.default_rng(seed)
    hand = _Hand(optimum, violates, dimension, start)

    def satisfy(part: P, broken: C | None) -> None:
        if not (parts := split(part)):
            while broken is not None:
                hand.add(broken)
                broken = violator(hand.solution, part)
            return
        order, turn, sound = random.permutation(len(parts)), 0, 0
        while sound < len(parts):
            child = parts[order[turn % len(parts)]]
            if (broken := violator(hand.solution, child)) is not None:
                satisfy(child, broken)
                sound = 0
            turn, sound = turn + 1, sound + 1

    if (broken := violator(hand.solution, problem)) is not None:
        satisfy(problem, broken)
    return hand.result()
