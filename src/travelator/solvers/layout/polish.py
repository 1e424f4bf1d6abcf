"""Take a layout off the grid: first quicker, and then shorter, by steps that are each checked."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from travelator.model.types import Points
from travelator.solvers.layout.ground import Ground, Placed
from travelator.solvers.layout.measures import Measure
from travelator.solvers.layout.moving_ends import MARGIN
from travelator.solvers.layout.nudge import Nudge
from travelator.solvers.layout.room import Room
from travelator.solvers.layout.rules import Inspector
from travelator.solvers.layout.trip_sums import Timed
from travelator.travel.trips import TripList

_GROWTH = 1.5  # of the radius, after a step that helped
_SHRINKAGE = 4  # after one that did not
_FINEST_RADIUS = 1e-4  # a share of the grid's step
_SETTLED = 1e-7  # a relative change that is not worth another step
_LEAST_SAVING = 1e-5  # a share of the cost


class _Trial(NamedTuple):
    layout: Placed
    timed: Timed
    value: float
    smooth_value: float


class Polisher:
    """Polishes layouts for some trips. `target` is a value over those trips that is good enough."""

    def __init__(self, ground: Ground, measure: Measure, trips: TripList, target: float) -> None:
        self._ground = ground
        self._measure = measure
        self._trips = trips
        self._target = target
        self._inspector = Inspector.of(ground)
        self._size = float(np.abs(ground.positions - ground.positions[0]).max())
        self._room = Room(ground, MARGIN * self._size)

    def polish(self, layout: Placed, steps: int) -> Iterator[Placed]:
        """Ever better layouts, with up to so many steps in each stage."""
        trial = self._trial(layout)
        if not layout.links or trial.value == math.inf:
            return
        if trial.value > self._target:
            for quicker in self._descend(trial, steps, self._try_quicker):
                trial = quicker
                yield trial.layout
                if trial.value <= self._target:
                    break
        if self._ground.problem.device.cost_per_length:
            allowed = max(self._target, trial.value * (1 + _SETTLED / 10))
            for shorter in self._descend(trial, steps, self._shortener(allowed)):
                yield shorter.layout

    def _descend(
        self, trial: _Trial, steps: int, try_step: Callable[[_Trial, Nudge], _Trial | None]
    ) -> Iterator[_Trial]:
        """A trust region. `try_step` gives the trial itself when nothing is left to gain."""
        radius = self._ground.step
        for _ in range(steps):
            nudge = Nudge(self._ground, self._room, trial.timed, radius, self._size)
            better = try_step(trial, nudge)
            if better is trial or radius < _FINEST_RADIUS * self._ground.step:
                return
            if better is None:
                radius /= _SHRINKAGE
                continue
            trial = better
            radius *= _GROWTH
            yield trial

    def _try_quicker(self, trial: _Trial, nudge: Nudge) -> _Trial | None:
        pulls = self._measure.pulls(self._trips, trial.timed.routes.times)
        moved = self._checked(nudge.quicker(pulls))
        if moved is None:
            return None
        gain = trial.smooth_value - moved.smooth_value
        is_no_better = moved.value >= trial.value * (1 - _SETTLED)
        if is_no_better and abs(gain) <= _SETTLED * trial.smooth_value:
            return trial
        if gain < 0 or moved.value > trial.value:
            return None
        return moved

    def _shortener(self, allowed: float) -> Callable[[_Trial, Nudge], _Trial | None]:
        def try_shorter(trial: _Trial, nudge: Nudge) -> _Trial | None:
            pulls = self._measure.pulls(self._trips, trial.timed.routes.times)
            rise = allowed - trial.value
            moved = self._checked(nudge.shorter(pulls, rise))
            if moved is None:
                return None
            saving = trial.layout.cost - moved.layout.cost
            least_saving = _SETTLED if allowed == self._target else _LEAST_SAVING
            if saving <= least_saving * trial.layout.cost:
                return trial
            return moved if moved.value <= allowed else None

        return try_shorter

    def _checked(self, positions: Points | None) -> _Trial | None:
        layout = None if positions is None else self._ground.place(positions)
        if layout is None or self._inspector.broken_limit(layout):
            return None
        return self._trial(layout)

    def _trial(self, layout: Placed) -> _Trial:
        times = self._ground.times_with(layout)
        routes = self._trips.routes(times)
        return _Trial(
            layout,
            Timed(layout.positions, times, self._trips, routes),
            self._measure.value(self._trips, routes.times),
            self._measure.smooth_value(self._trips, routes.times),
        )
