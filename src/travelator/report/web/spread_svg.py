"""The share of the trips that keep within each time, before and after, as SVG."""

from travelator.plan.evidence import SHARES, Evidence
from travelator.plan.record import PlanRecord
from travelator.report import colours, words

# In pixels.
_LEFT, _RIGHT, _TOP, _BOTTOM = 44, 500, 24, 174
_ROOM_FOR_A_TIME = 140  # the longest in hours, and half of the limit


def spread_svg(plan: PlanRecord, evidence: Evidence) -> str:
    """It holds no text of the user's."""
    before = evidence.spread_before if plan.links else ()
    longest = max(*evidence.spread, *before, evidence.limit) or 1

    def x_of(time: float) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * time / longest, 1)

    def y_of(share: float) -> float:
        return round(_BOTTOM - (_BOTTOM - _TOP) * share, 1)

    parts = [_text(_LEFT, 14, "The share of the trips that take no longer", "start", colours.INK)]
    for share in (0, 0.5, 1):
        parts.append(f'<path d="M{_LEFT} {y_of(share)}H{_RIGHT}" stroke="{colours.FAINT}"/>')
        parts.append(_text(_LEFT - 6, y_of(share) + 4, f"{share:.0%}", "end", colours.MUTED))
    limit = x_of(evidence.limit)
    parts.append(
        f'<path d="M{limit} {_TOP}V{_BOTTOM}" stroke="{colours.MUTED}" stroke-dasharray="2 3"/>'
    )
    is_far_right = _RIGHT - limit <= _ROOM_FOR_A_TIME
    anchor = "end" if is_far_right else "middle"
    parts.append(
        _text(limit, _BOTTOM + 17, words.duration(plan, evidence.limit), anchor, colours.MUTED)
    )
    parts.append(_text(_LEFT, _BOTTOM + 17, "0", "middle", colours.MUTED))
    if not is_far_right:
        slowest = words.duration(plan, longest)
        parts.append(_text(_RIGHT, _BOTTOM + 17, slowest, "end", colours.MUTED))

    curves = [
        ("Before", before, colours.BEFORE),
        ("After" if plan.links else "Today", evidence.spread, colours.AFTER),
    ]
    for number, (name, times, colour) in enumerate(curve for curve in curves if curve[1]):
        points = " ".join(
            f"{x_of(time)},{y_of(share)}" for time, share in zip(times, SHARES, strict=True)
        )
        parts.append(
            f'<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="2.5"/>'
        )
        y = _BOTTOM - 28 + 18 * number
        parts.append(f'<path d="M{_RIGHT - 76} {y - 4}h20" stroke="{colour}" stroke-width="2.5"/>')
        parts.append(_text(_RIGHT - 50, y, name, "start", colours.INK))
    label = 'role="img" aria-label="The spread of the times"'
    return f'<svg id="spread" viewBox="0 0 540 200" {label}>{"".join(parts)}</svg>'


def _text(x: float, y: float, text: str, anchor: str, colour: str) -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{colour}">{text}</text>'
