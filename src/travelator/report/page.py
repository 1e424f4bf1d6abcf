"""A plan as one HTML page that works offline. Users' text enters it only escaped, or as JSON."""

import base64
import hashlib
import json
from collections.abc import Iterable, Sequence
from html import escape
from importlib.resources import files
from string import Template
from typing import Any

import numpy as np

from ..model.demand import id_of, name_of
from ..model.devices import Position
from ..model.outcome import Outcome, Trip
from ..model.types import Floats
from . import words
from .text import link_rows
from .view import View

MOST_PLACES = 10_000  # on the map


def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text("utf-8")


def _map(plan: Outcome) -> tuple[dict[str, Any], str]:
    """The map's data, in whole millionths of the places' extent, and a note of what it leaves out."""
    view, (places, groups, note), times = View(plan), plan._scene.sheet, plan._scene.place_times
    rows = view.thinned(MOST_PLACES)
    xy = view.xy(places.xy[rows])
    step = float((np.ptp(xy, axis=0) * view.units).max() or max((k.length for k in plan.links), default=0) or 1) / 1e6

    def flat(positions: Floats | Sequence[Position]) -> list[int]:
        return list(np.round((view.xy(positions) - xy[0]) * view.units / step).astype(np.int64).ravel().tolist())

    def path(trip: Trip) -> list[int]:
        return flat([at for leg in trip.legs for at in leg.path])

    before = plan._scene.worst_before if plan.links else None
    data = {
        "step": step,
        "metric": plan.length_unit is not None,
        "line": view.on_line,
        "places": flat(places.xy[rows]),
        "names": [words.place(id_of(places, row), name_of(places, row)) for row in rows.tolist()],
        "groups": None if groups is None else [words.harmless(group) for group in groups[rows]],
        "times": None
        if times is None
        else [[float(f"{t:.7g}") if t < np.inf else None for t in pair] for pair in times[rows]],
        "backdrop": {name: [flat(line) for line in lines] for name, lines in plan._scene.backdrop.items()},
        "links": [flat([link.a, link.b]) for link in plan.links],
        "existing": [flat([link.a, link.b]) for link in plan.existing],
        "before": None if before is None else path(before),
        "trips": [path(trip) for trip in plan.critical_trips],
        "labels": [[*flat([label.at]), words.place(label.label, label.name, short=True)] for label in view.labels(4)],
    }
    notes = [
        note,
        f"The map is thinned: it shows {len(rows):,} of the {len(places):,} places." * (len(rows) < len(places)),
    ]
    notes += ["There are too many places to colour each by its gain." * (times is None)]
    return data, " ".join(filter(None, notes))


def _rows(rows: Iterable[tuple[str, Any]]) -> str:
    def cell(value: Any) -> str:
        return "<br>".join(escape(words.harmless(line)) for line in (value if isinstance(value, list) else [value]))

    return "".join(f"<dt>{cell(label)}</dt><dd>{cell(value)}</dd>" for label, value in rows)


def _trip(plan: Outcome, number: int, trip: Trip) -> str:
    legs = "".join(
        f'<li class="{leg.mode}"><b>{leg.mode.capitalize()} {words.duration(plan, leg.time)}</b> '
        f"<span>from {words.position(plan, leg.start)} to {words.position(plan, leg.end)}</span></li>"
        for leg in words.legs(trip)
    )
    title = f"{escape(words.between(trip))}: {words.duration(plan, trip.time)}"
    return f'<section class="trip" data-trip="{number}" tabindex="0"><h3>{title}</h3><ol>{legs}</ol></section>'


def _settings(plan: Outcome) -> list[tuple[str, Any]]:
    space, request = plan._space, plan._request
    limit = request.get("max_length")
    settings = {
        "Read": plan.source,
        "Objective": f"the {plan.objective} trip",
        "Target": plan.target and words.duration(plan, plan.target),
        "Links allowed": request.get("count"),
        "Maximum length": None if limit is None else words.distance(plan, limit),
        "Angle": None if request.get("angle") is None else f"{request['angle']:g}°",
        "Site": "ends only within the given site" if request.get("within") else None,
        "Walking speed": f"{plan.walk_speed:g}{' m/s' * bool(plan.time_unit)}",
        "Space": ", ".join(
            f"{key} {value:.4g}" if isinstance(value, float) else f"{key} {value}" for key, value in space.items()
        )
        .removeprefix("kind ")
        .replace("_", " "),
        "Coordinates": plan.crs or plan.unit or "plain",
        "Method": plan.method,
        "Tolerance": plan.tolerance,
        "Status": plan.status,
    }
    return [(label, value) for label, value in settings.items() if value is not None]


def render(plan: Outcome) -> str:
    data, note = _map(plan)
    script = _asset("page.js")
    warnings = "".join(f"<li>{escape(words.harmless(warning))}</li>" for warning in plan.warnings)
    return Template(_asset("page.html")).substitute(
        headline=escape(words.headline(plan)),
        verdict=escape(words.verdict(plan)),
        figures=_rows([*words.figures(plan), *link_rows(plan)]),
        warnings=warnings and f'<h2>Warnings</h2><ul class="warnings">{warnings}</ul>',
        note=escape(note),
        trips="".join(_trip(plan, number, trip) for number, trip in enumerate(plan.critical_trips)) or "<p>None.</p>",
        settings=_rows(_settings(plan)),
        data=json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c"),
        style=_asset("page.css"),
        script=script,
        digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
