"""The summary of a plan, as plain text."""

from travelator.model.devices import Elevator, Link
from travelator.model.phrases import place_name, printable
from travelator.model.types import Position
from travelator.plan.record import PlanRecord
from travelator.report import access, link_table, words
from travelator.report.evidence import evidence_sections
from travelator.report.figures import figures
from travelator.report.map_view import nearest_place, node_name
from travelator.report.verdict import headline, verdict

_LABEL_WIDTH = 13


def summary(plan: PlanRecord) -> str:
    """The headline, and then labelled lines."""
    sections = [
        ("Read", [printable(plan.source)]),
        ("Map", [printable(note) for note in plan.notes]),
        *result_sections(plan),
        ("Links", _table_lines(plan)),
        *evidence_sections(plan),
        ("Status", [verdict(plan)]),
    ]
    lines = [f"{headline(plan)}.", ""]
    if plan.title is not None:
        lines.insert(0, printable(plan.title))
    for label, texts in sections:
        for text in texts:
            lines.append(f"{label:<{_LABEL_WIDTH - 1}} {text}")
            label = ""
    return "\n".join(lines)


def result_sections(plan: PlanRecord) -> list[tuple[str, list[str]]]:
    """The figures and then the links, unless those need a table. Each is a label and some lines."""
    sections = [(label, [text]) for label, text in figures(plan)]
    sections += access.cut_off_sections(plan)
    if link_table.needs_table(plan):
        return sections
    sections += [("Existing", _link_lines(plan, link)) for link in plan.existing]
    for number, link in enumerate(plan.links, 1):
        label = words.capitalised(words.device_of(plan, link))
        if len(plan.links) > 1:
            label += f" {number}"
        sections.append((label, _link_lines(plan, link)))
    return sections


def _table_lines(plan: PlanRecord) -> list[str]:
    if not link_table.needs_table(plan):
        return []
    rows = link_table.link_rows(plan)
    lines = words.aligned(rows, flush_left=rows[0], gap=2)
    return list(filter(None, [*lines, link_table.caption(plan)]))


def _link_lines(plan: PlanRecord, link: Link) -> list[str]:
    if link.levels is not None:
        ends = _ends_among_levels(plan, link)
    elif isinstance(link.device, Elevator):
        ends = [f"at {_where(plan, link.a)}"]
    else:
        ends = [f"from {_where(plan, link.a)}", f"to   {_where(plan, link.b)}"]
    how = words.how_it_runs(plan, link)
    if link in plan.links:  # its label says what it is
        how = how.removeprefix(f"{link.device.name}, ")
    if link.name is not None:
        how = f"{place_name(link.name)}: {how}".removesuffix(": ")
    is_one_of_several = len(plan.links) + len(plan.existing) > 1
    reasons = link_table.reasons_line(plan, link) if is_one_of_several else ""
    return [line for line in (how, *ends, reasons) if line]


def _ends_among_levels(plan: PlanRecord, link: Link) -> list[str]:
    assert link.levels is not None
    if link.a == link.b and link.ids is None:
        return [f"at {_where(plan, link.a)}", f"serves {words.levels_of(link)}"]
    levels = (link.levels[0], link.levels[-1])
    ends = [_where(plan, at, level) for at, level in zip((link.a, link.b), levels, strict=True)]
    if link.ids is not None:
        ends = [place_name(each, node_name(plan, each)) for each in link.ids]
    return [f"from {ends[0]}, level {levels[0]}", f"to   {ends[1]}, level {levels[1]}"]


def _where(plan: PlanRecord, at: Position, level: float | None = None) -> str:
    nearest = nearest_place(plan, at, level)
    if nearest is None:
        return words.position(plan, at)
    return f"{words.position(plan, at)}, nearest to {place_name(nearest.id, nearest.name)}"
