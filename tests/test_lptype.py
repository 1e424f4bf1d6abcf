"""The generic LP-type solvers, on a problem that is not ours."""

import itertools

import brute
import numpy as np
import pytest
import shapely
from hypothesis import given
from made_up import clouds, seeds

from travelator import lptype


def smallest_disk(points):
    centres = [(a + b) / 2 for a, b in itertools.combinations_with_replacement(points, 2)]
    for a, b, c in itertools.combinations(points, 3):
        if abs(np.linalg.det(sides := np.array([b - a, c - a]))) > 1e-12:
            centres.append(a + np.linalg.solve(sides, (sides**2).sum(axis=1) / 2))
    return min((brute.distance(points, centre).max(), tuple(centre)) for centre in centres)


def outside(disk, points):
    return brute.distance(points, disk[1]) > disk[0] + 1e-9


@given(clouds(1, 5000), seeds)
def test_the_generic_solvers_find_the_smallest_disk(points, seed):
    truth = pytest.approx(shapely.minimum_bounding_radius(shapely.multipoints(points)), abs=1e-8)
    result = lptype.solve(points, smallest_disk, outside, dimension=3, seed=seed)
    assert result.solution[0] == truth
    assert smallest_disk(points[list(result.constraints)])[0] == truth
    implicit = lptype.solve_implicit(
        points,
        lambda few: smallest_disk(np.array(few)),
        outside,
        lambda disk, part: next(iter(part[outside(disk, part)]), None),
        lambda part: np.array_split(part, 2) if len(part) > 8 else [],
        dimension=3,
        start=points[:1],
        seed=seed,
    )
    assert implicit.solution[0] == truth


def test_a_violation_test_that_can_never_pass_is_an_error_and_not_a_hang():
    with pytest.raises(ArithmeticError, match="tolerance"):
        lptype.solve([1, 2, 3], max, lambda best, values: values >= best, dimension=1)
