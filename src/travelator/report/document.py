"""A plan as strict JSON. Infinity is written "inf", and a missing value null."""

import math
from dataclasses import asdict
from typing import Any

from ..model.devices import Link
from ..model.outcome import FORMAT_VERSION, Outcome, Series, Trip


def _strict(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_strict(item) for item in value]
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else "inf"
    return value if value is None or isinstance(value, int | str) else str(value)


def link_fields(link: Link) -> dict[str, Any]:
    return {
        "device": link.device.name,
        "a": link.a,
        "b": link.b,
        "length": link.length,
        "speed": None if link.device.name == "elevator" else link.speed,
        "delay": link.delay,
        "one_way": link.one_way,
        "mandatory": link.mandatory,
    }


def _trip(trip: Trip) -> dict[str, Any]:
    legs = [
        {"mode": leg.mode, "from": leg.start, "to": leg.end, "time": leg.time}
        | ({"path": leg.path} if len(leg.path) > 2 else {})
        for leg in trip.legs
    ]
    fields = ("origin", "destination", "origin_name", "destination_name", "time")
    return {name: getattr(trip, name) for name in fields} | {"legs": legs}


def to_dict(plan: Outcome) -> dict[str, Any]:
    plain = "objective status places source time time_before lower_bound target tolerance method"
    plain += " time_unit length_unit crs unit"
    document: dict[str, Any] = _strict(
        {"format_version": FORMAT_VERSION}
        | {name: getattr(plan, name) for name in plain.split()}
        | {
            "links": [link_fields(link) for link in plan.links],
            "existing": [link_fields(link) for link in plan.existing],
            "walk_speed": plan.walk_speed,
            "space": plan._space,
            "request": plan._request,
            "statistics": asdict(plan.statistics),
            "critical_trips": [_trip(trip) for trip in plan.critical_trips],
            "warnings": plan.warnings,
        }
    )
    return document


def sweep_to_list(sweep: Series) -> list[dict[str, Any]]:
    steps = zip(sweep.values, sweep.plans, strict=True)
    return [to_dict(plan) | {"sweep": {"over": sweep.over, "value": _strict(value)}} for value, plan in steps]
