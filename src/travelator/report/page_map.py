"""The data that a page's script draws its map from."""

import math
from collections.abc import Sequence

import numpy as np

from travelator.model.phrases import place_name, printable
from travelator.model.places import id_of, name_of
from travelator.model.types import Floats, Json, Position
from travelator.plan.record import PlanRecord, details_of
from travelator.report.map_view import MapView, has_many_links

MOST_PLACES = 10_000
_STEPS_ACROSS = 1e6  # positions are whole numbers of steps, which keeps the page small


def map_data(plan: PlanRecord) -> tuple[Json, str]:
    """The map's data, and a note on what it leaves out."""
    details = details_of(plan)
    view = MapView(plan)
    table = details.place_table
    rows = view.thinned_rows(MOST_PLACES)
    places = view.xy(table.places.xy[rows])
    size = (np.ptp(places, axis=0) * view.unit_lengths).max()
    step = float(size or max((link.length for link in plan.links), default=0) or 1) / _STEPS_ACROSS

    def in_steps(xy: Floats) -> list[int]:
        """x and y in turn, from the first place."""
        steps = np.round((xy - places[0]) * view.unit_lengths / step)
        return list(steps.astype(np.int64).ravel().tolist())

    def line(positions: Floats | Sequence[Position]) -> list[int]:
        return in_steps(view.xy(positions))

    before = details.worst_trip_before if plan.links else None
    times = details.place_times
    data = {
        "step": step,
        "metric": plan.length_unit is not None,
        "line": view.on_line,
        "places": in_steps(places),
        "names": [
            place_name(id_of(table.places, row), name_of(table.places, row))
            for row in rows.tolist()
        ],
        "groups": None if table.groups is None else list(map(printable, table.groups[rows])),
        "times": None if times is None else [list(map(_rounded, pair)) for pair in times[rows]],
        "backdrop": {name: list(map(line, lines)) for name, lines in details.backdrop.items()},
        "links": [line([link.a, link.b]) for link in plan.links],
        "linkLabels": [[*in_steps(at), text] for at, text in view.labelled_links()],
        "fine": has_many_links(plan),
        "existing": [line([link.a, link.b]) for link in plan.existing],
        "before": None if before is None else in_steps(view.path_of(before)),
        "trips": [in_steps(view.path_of(trip)) for trip in plan.critical_trips],
        "labels": [[*line([label.at]), label.text] for label in view.labels()],
    }
    return data, _note(plan, places_shown=len(rows))


def _rounded(time: float) -> float | None:
    return float(f"{time:.7g}") if time < math.inf else None


def _note(plan: PlanRecord, places_shown: int) -> str:
    details = details_of(plan)
    total = len(details.place_table.places)
    notes = [details.place_table.note]
    if places_shown < total:
        notes.append(f"The map is thinned: it shows {places_shown:,} of the {total:,} places.")
    if details.place_times is None:
        notes.append("There are too many places to colour each by its gain.")
    return " ".join(notes).strip()
