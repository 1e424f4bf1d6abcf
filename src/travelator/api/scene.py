"""What a plan knows beyond its fields: its trips leg by leg, statistics, and what pictures draw."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..model.devices import Link, positions
from ..model.outcome import Leg, Sheet, Statistics, Trip
from ..model.types import Floats, Point, Shape
from ..worst.demand import Partitioned, Worst
from ..worst.routes import Ride, Routes
from .setting import MOST_LISTED, Setting
from .sheet import MOST_TIMED, Rows, rows_of, worst_by_place

_CRITICAL = 8
_BLOCK = 1 << 16


class PlanScene:
    """It keeps none of the solver's working memory. `links` are the existing ones, then the new."""

    def __init__(
        self,
        setting: Setting,
        before: Routes,
        new: Sequence[Ride],
        links: Sequence[Link],
        worst: tuple[Worst, Worst],
        site: Shape = None,
    ) -> None:
        self.frame, self._travel, self._speed = setting.frame, setting.travel, setting.units.walk_speed
        self._ground = setting.terrain.ground
        self._journeys = None if isinstance(setting.journeys, Partitioned) else setting.journeys
        self.before, self.after = before, before.plus(new)
        self._worst = worst  # before and after
        self._ends = {
            p: at for ride, k in zip(self.after.rides, links, strict=True) for p, at in ((ride.a, k.a), (ride.b, k.b))
        }
        self._affordable = setting.terrain.affords(setting.journeys)
        self._shapes, self._site = setting.terrain.backdrop(), site

    def time(self, distance: float) -> float | None:
        return None if distance == math.inf else float(distance) / self._speed

    def trip(self, routes: Routes, worst: Worst) -> Trip:
        """The trip by its quickest route, timed afresh from its two places."""
        ground, known = self._ground, dict(self._ends)
        for side, row, point in (
            (self._travel.origins, worst.i, worst.start),
            (self._travel.destinations, worst.j, worst.end),
        ):
            xy = side.xy[row : row + 1] if self._journeys is not None else self.frame.user(np.array([point]))
            known[point] = positions(xy)[0]

        def leg(mode: Any, start: Point, end: Point, distance: float) -> Leg:
            turns = ground.path(start, end)[1:-1] if mode == "walk" else np.empty(0)
            path = [known[start], *(positions(self.frame.user(turns)) if len(turns) else ()), known[end]]
            return Leg(mode, path[0], path[-1], float(distance) / self._speed, tuple(path))

        legs, at = [], worst.start
        for ride in routes.rides_taken(worst.start, worst.end):
            legs += [leg("walk", at, ride.board, ground.walk(at, ride.board)), leg("ride", *ride[:3])]
            at = ride.alight
        legs.append(leg("walk", at, worst.end, ground.walk(at, worst.end)))
        legs = [leg for leg in legs if leg.time or leg.mode == "ride"] or legs
        time = float(routes.times(worst.start, worst.end)) / self._speed
        origin, destination, *names = self._travel.labels(worst.i, worst.j)
        return Trip(time, origin, destination, tuple(legs), *names)

    def critical(self, worst: Worst, seen: Iterable[Worst]) -> tuple[Trip, ...]:
        """The worst trip, and those that the search met which take as long."""
        if worst.time == 0:
            return ()
        mutual = self.after.symmetric
        trips: dict[Any, Worst] = {}
        for trip in (worst, *seen):
            trips.setdefault(frozenset((trip.start, trip.end)) if mutual else (trip.start, trip.end), trip)
        others = list(trips.values())
        times = self.after.times(np.array([t.start for t in others]), np.array([t.end for t in others]))
        tied = [trip for trip, time in zip(others, times, strict=True) if time >= worst.time * (1 - 1e-5)]
        return tuple(self.trip(self.after, trip) for trip in tied[:_CRITICAL])

    @cached_property
    def worst_before(self) -> Trip | None:
        return None if self._worst[0].time in (0, math.inf) else self.trip(self.before, self._worst[0])

    @cached_property
    def statistics(self) -> Statistics:
        worst = self._worst[1].time / self._speed, self.time(self._worst[0].time)
        if self._journeys is None or self._journeys.size > MOST_LISTED or not self._affordable:
            return Statistics(*worst, None, None, None)
        i, j, weights = self._journeys.listing(self.after.symmetric)
        sums = np.zeros(3)
        for k in range(0, len(i), _BLOCK):
            ends = self._journeys.origins[i[k : k + _BLOCK]], self._journeys.destinations[j[k : k + _BLOCK]]
            before, after = self.before.times(*ends), self.after.times(*ends)
            sums += [
                (weights[k : k + _BLOCK] * column).sum() for column in (after, before, after < before * (1 - 1e-12))
            ]
        return Statistics(*worst, float(sums[0]) / self._speed, self.time(sums[1]), min(float(sums[2]), 1.0))

    @cached_property
    def _rows(self) -> Rows:
        return rows_of(self._travel, sampled=self._journeys is None)

    @property
    def sheet(self) -> Sheet:
        return self._rows.sheet

    @cached_property
    def place_times(self) -> Floats | None:
        if self._journeys is None or not self._affordable or len(self.sheet.places) > MOST_TIMED or self.sheet.note:
            return None
        columns = [worst_by_place(routes, self._journeys, self._rows) for routes in (self.before, self.after)]
        times: Floats = np.column_stack(columns) / self._speed
        return times

    @cached_property
    def backdrop(self) -> dict[str, list[Floats]]:
        shapes = dict(self._shapes)
        if self._site is not None and not self.frame.on_line:
            from ..model.polygons import rings

            shapes["site"] = rings(self._site)
        return {
            name: np.split(self.frame.user(np.concatenate(lines)), np.cumsum([len(line) for line in lines])[:-1])
            for name, lines in shapes.items()
        }
