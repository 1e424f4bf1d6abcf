"""What the picture and the page both draw, in the places' coordinates."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..model.demand import id_of, name_of
from ..model.devices import Position, positions
from ..model.outcome import Outcome
from ..model.types import Floats, Indices

INK, MUTED, FAINT = "#1f2933", "#66727f", "#c5ccd3"
LINK, EXISTING, BEFORE, AFTER = "#d9480f", "#5f3dc4", "#f2b705", "#1864ab"


class Label(NamedTuple):
    at: Position
    label: object
    name: str | None


def nearest(plan: Outcome, at: Position) -> Label | None:
    """The nearest place, if places have ids."""
    places = plan._scene.sheet.places if plan.places < 1_000_000 else None
    if places is None or places._ids is None:
        return None
    steps = (places.xy - at).reshape(len(places), -1)
    if plan._scene.frame.in_degrees:
        steps[:, 0] = ((steps[:, 0] + 180) % 360 - 180) * np.cos(np.radians(places.xy[:, 1]))
    row = int((steps**2).sum(axis=1).argmin())
    return Label(positions(places.xy[[row]])[0], id_of(places, row), name_of(places, row))


class View:
    """Longitudes are unwrapped round the first place, so that a map across 180° stays in one piece."""

    def __init__(self, plan: Outcome) -> None:
        self.plan, self._frame = plan, plan._scene.frame
        self.on_line = self._frame.on_line
        self._first = float(plan._scene.sheet.places.xy.flat[0])
        # The lengths of one unit of x and of y, on the ground.
        steps = self.xy(self._frame.user(np.array([0, 1, 1j])))
        self.units = (self._frame.metres or 1.0,) * 2
        if not self.on_line:
            self.units = tuple(1 / np.abs(np.diagonal(steps[1:] - steps[0])))

    def xy(self, positions: Floats | Sequence[Position]) -> Floats:
        xy = np.array(positions, dtype=float)
        if self.on_line:
            return np.column_stack([xy, np.zeros(len(xy))])
        if self._frame.in_degrees:
            xy[:, 0] -= 360 * np.round((xy[:, 0] - self._first) / 360)
        return xy

    def thinned(self, most: int) -> Indices:
        """Rows of at most `most` places: one from each cell of a grid, so that the outline survives, and others."""
        places = self.plan._scene.sheet.places
        if len(places) <= most:
            return np.arange(len(places))
        rows = np.arange(0, len(places), 1 + len(places) // 2_000_000)
        xy, side = self.xy(places.xy[rows]), int((most / 2) ** 0.5) - 1
        x, y = ((xy - xy.min(axis=0)) / np.maximum(np.ptp(xy, axis=0), 1e-300) * side).astype(int).T
        outline = rows[np.unique(x * (side + 1) + y, return_index=True)[1]]
        return np.union1d(outline, np.random.default_rng(0).choice(rows, most - len(outline), replace=False))

    def labels(self, trips: int) -> list[Label]:
        """The ends of the first few critical trips and of the worst trip before, or for the mean, the links' places."""
        shown = [*self.plan.critical_trips[:trips], *filter(None, [self.plan._scene.worst_before])]
        ends = [
            label
            for trip in shown
            for label in (
                Label(trip.legs[0].start, trip.origin, trip.origin_name),
                Label(trip.legs[-1].end, trip.destination, trip.destination_name),
            )
        ]
        if self.plan.objective == "mean":
            near = (nearest(self.plan, end) for link in self.plan.links for end in (link.a, link.b))
            ends = [*filter(None, near), *ends[: 2 * len(self.plan.critical_trips[:trips])]]
        return list(dict.fromkeys(ends))
