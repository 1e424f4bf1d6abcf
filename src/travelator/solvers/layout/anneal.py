"""Good layouts of the candidates, by simulated annealing.

The budget is a price, and not a wall: a run lowers the smooth value plus the price of its links.
The price rises while the layout is over the budget or beats the target, and else it falls. So
length flows freely from one link to another, and the best layout within the limits is kept.
"""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from travelator.model.arrays import to_xy
from travelator.model.runs import in_threads
from travelator.model.types import Floats, Indices
from travelator.solvers.layout import moves
from travelator.solvers.layout.candidates import CandidateLinks
from travelator.solvers.layout.ground import ROUNDING, Ground
from travelator.solvers.layout.measures import LATE, Measure
from travelator.solvers.layout.tables import Tables
from travelator.solvers.problem import MOST_LINKS

_RUNS = 2  # side by side, however many threads there are, so that the plan is the same
_NEIGHBOURS = 48
_HEAT = (0.25, 0.003)
_WORK_BETWEEN_REPORTS = 2e8


class Annealer:
    """Each call starts afresh, with the next random numbers of the problem's seed."""

    def __init__(
        self, ground: Ground, tables: Tables, links: CandidateLinks, measure: Measure
    ) -> None:
        problem = ground.problem
        xy = to_xy(ground.positions)
        usual_value = 1.0 if measure.kind == LATE else float(tables.before.mean())
        usual_cost = float(np.median(links.costs)) or float(links.costs.max()) or 1.0
        self._field = moves.Field(
            tables,
            links,
            first_links=np.searchsorted(links.a, np.arange(len(xy) + 1)),
            positions=ground.positions,
            neighbours=_neighbours_of(xy, ground.levels),
            promising=np.arange(1),
            levels=ground.levels,
            existing=ground.existing.positions,
            existing_levels=ground.existing.level_ranges,
            measure=measure.kind,
            budget=problem.rules.budget * (1 + ROUNDING),
            gap=problem.rules.gap * (1 - ROUNDING),
            target=-1.0,
            usual_price=1e-2 * usual_value / usual_cost,
        )
        self._slots = min(problem.count, links.size, MOST_LINKS)
        self._random = np.random.default_rng(problem.seed)

    def run(
        self,
        sweeps: float,
        work: float,
        target: float,
        promising: Indices,
    ) -> Iterator[list[list[int]]]:
        """Every so often, and at the end, the best candidates of each run."""
        field = self._field._replace(promising=promising, target=max(target, -1.0))
        schedule = moves.Schedule(*_HEAT, float(sweeps), float(work))
        walkers = [self._new_walker() for _ in range(_RUNS)]
        randoms = self._random.spawn(_RUNS)

        def advance(run_and_share: tuple[int, float]) -> None:
            run, until = run_and_share
            moves.advance(field, walkers[run], schedule, until, randoms[run])

        for until in np.linspace(0, 1, math.ceil(work / _WORK_BETWEEN_REPORTS) + 1)[1:]:
            in_threads(advance, [(run, until) for run in range(_RUNS)])
            yield [walker.best[walker.best != moves.NO_LINK].tolist() for walker in walkers]

    def _new_walker(self) -> moves.Walker:
        figures = np.zeros(moves.PROGRESS + 1)
        figures[moves.PRICE] = self._field.usual_price
        figures[moves.BEST_VALUE] = math.inf
        empty = np.full(self._slots, moves.NO_LINK, dtype=np.intp)
        return moves.Walker(empty, empty.copy(), self._field.tables.before.copy(), figures)


def _neighbours_of(xy: Floats, levels: Floats) -> NDArray[np.uint32]:
    """The nearest ends to each end, those on its own level first, and last of all itself."""
    spots = xy
    if np.ptp(levels):
        _, storeys = np.unique(levels, return_inverse=True)
        spots = np.column_stack([xy, storeys * (2 * np.ptp(xy, axis=0).sum() + 1)])
    _, nearest = KDTree(spots).query(spots, k=np.arange(1, min(_NEIGHBOURS, len(xy)) + 1))
    return np.roll(nearest, -1, axis=1).astype(np.uint32)
