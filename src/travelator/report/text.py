"""The summary of a plan, as plain text."""

from travelator.model.devices import Elevator, Link
from travelator.model.phrases import place_name, printable
from travelator.model.results import Trip
from travelator.model.types import Position
from travelator.plan.record import PlanRecord, details_of
from travelator.report import words
from travelator.report.map_view import nearest_place
from travelator.report.verdict import figures, headline, verdict

_TRIPS_SHOWN = 4
_LABEL_WIDTH = 13


def summary(plan: PlanRecord) -> str:
    """The headline, and then labelled lines."""
    trips = [_trip_line(plan, trip) for trip in plan.critical_trips[:_TRIPS_SHOWN]]
    sections = [
        ("Read", [printable(plan.source)]),
        ("Map", [printable(note) for note in plan.notes]),
        *result_sections(plan),
        ("Set by" if details_of(plan).objective.is_set_by_worst_trips else "Slowest", trips),
        ("Status", [verdict(plan)]),
    ]
    lines = [f"{headline(plan)}.", ""]
    for label, texts in sections:
        for text in texts:
            lines.append(f"{label:<{_LABEL_WIDTH}}{text}")
            label = ""
    return "\n".join(lines)


def result_sections(plan: PlanRecord) -> list[tuple[str, list[str]]]:
    """The figures and then the links, each as a label and some lines."""
    sections = [(label, [text]) for label, text in figures(plan)]
    sections += [("Existing", _link_lines(plan, link)) for link in plan.existing]
    for number, link in enumerate(plan.links, 1):
        label = link.device.name.capitalize()
        if len(plan.links) > 1:
            label += f" {number}"
        sections.append((label, _link_lines(plan, link)))
    return sections


def _link_lines(plan: PlanRecord, link: Link) -> list[str]:
    if isinstance(link.device, Elevator):
        ends = [f"at {_where(plan, link.a)}"]
    else:
        ends = [f"from {_where(plan, link.a)}", f"to   {_where(plan, link.b)}"]
    how = words.how_it_runs(plan, link)
    return [how, *ends] if how else ends


def _where(plan: PlanRecord, at: Position) -> str:
    nearest = nearest_place(plan, at)
    if nearest is None:
        return words.position(plan, at)
    return f"{words.position(plan, at)}, nearest to {place_name(nearest.id, nearest.name)}"


def _trip_line(plan: PlanRecord, trip: Trip) -> str:
    legs = [f"{leg.mode} {words.duration(plan, leg.time)}" for leg in words.visible_legs(trip)]
    return f"{words.trip_name(trip)}: {', '.join(legs)}"
