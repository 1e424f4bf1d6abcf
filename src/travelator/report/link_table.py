"""A row for each link: what it costs, who rides it, and what it is worth."""

import math

from travelator.model.devices import Link
from travelator.model.phrases import short_place_name
from travelator.plan.record import PlanRecord, details_of
from travelator.report import words
from travelator.report.map_view import link_labels, nearest_place

_MOST_IN_FULL = 3  # links that a summary describes one by one


def needs_table(plan: PlanRecord) -> bool:
    """Whether the links are too many to describe one by one."""
    return len(plan.links) + len(plan.existing) > _MOST_IN_FULL


def link_rows(plan: PlanRecord) -> list[list[str]]:
    """The headings, the new links, and then the existing ones. No column is empty."""
    links = [*plan.links, *plan.existing]
    existing = [f"existing {link.name or ''}".strip() for link in plan.existing]
    columns = {
        "Link": [*link_labels(plan), *map(short_place_name, existing)],
        "Length": [words.distance(plan, link.length) for link in links],
        "Cost": [_cost(plan, link) for link in links],
        "Riders": [_riders(link) for link in links],
        "Worth": [_worth(plan, link) for link in links],
        "Levels": [", ".join(map(str, link.levels or ())) for link in links],
        "From": [_end(plan, link, 0) for link in links],
        "To": [_end(plan, link, 1) for link in links],
        "Near": [_near(plan, link) for link in links],
    }
    if not shared_way_of_running(plan):
        columns["Runs"] = [words.how_it_runs(plan, link, with_length=False) for link in links]
    filled = [[heading, *cells] for heading, cells in columns.items() if any(cells)]
    return [list(row) for row in zip(*filled, strict=True)]


def shared_way_of_running(plan: PlanRecord) -> str:
    """How the links run, if that is the same for all."""
    links = [*plan.links, *plan.existing]
    ways = {words.how_it_runs(plan, link, with_length=False) for link in links}
    is_a_fixed_time = links[0].levels is not None and links[0].speed == math.inf
    return ways.pop() if len(ways) == 1 and not is_a_fixed_time else ""


def caption(plan: PlanRecord) -> str:
    """What the table does not say itself."""
    subject = details_of(plan).objective.subject
    links = (*plan.links, *plan.existing)
    way = shared_way_of_running(plan)
    sentences = [f"All run {way}."] if way.startswith("at ") else []
    if any(link.worth is not None for link in links):
        sentences.append(f"Worth is what the {subject} would rise by without that link.")
    if any(link.worth == math.inf and link.levels for link in links):
        sentences.append("One that is worth a route is the only way for some trips.")
    return " ".join(sentences)


def reasons_line(plan: PlanRecord, link: Link) -> str:
    """The same figures for one link, in words."""
    parts = {
        "costs {}": _cost(plan, link),
        "{} ride": _riders(link),
        "worth {}": _worth(plan, link),
    }
    return ", ".join(text.format(figure) for text, figure in parts.items() if figure)


def _cost(plan: PlanRecord, link: Link) -> str:
    if link.cost is None or not details_of(plan).has_costs:
        return ""
    return words.cost(plan, link.cost)


def _riders(link: Link) -> str:
    return "" if link.share_riding is None else words.share(link.share_riding)


def _worth(plan: PlanRecord, link: Link) -> str:
    if link.worth == math.inf and link.levels is not None:
        return "a route"
    return "" if link.worth is None else words.value(plan, link.worth)


def _end(plan: PlanRecord, link: Link, end: int) -> str:
    if link.levels is not None and link.ids is not None:
        return short_place_name(link.ids[end])
    at = (link.a, link.b)[end]
    return words.position(plan, at).replace("lon ", "").replace("lat ", "")


def _near(plan: PlanRecord, link: Link) -> str:
    if link.levels is not None and link.ids is not None:
        return ""
    places = (nearest_place(plan, end) for end in (link.a, link.b))
    return " to ".join(dict.fromkeys(place.text for place in places if place is not None))
