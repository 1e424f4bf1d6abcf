"""Numbers, places and verdicts in a planner's words. Every report uses these."""

import math
import re

from ..model.devices import Link, Position
from ..model.errors import counted
from ..model.outcome import Leg, Outcome, Trip

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def harmless(text: object) -> str:
    """A user's text with control characters spelled out, so that it cannot steer a terminal or break a file."""
    return _CONTROLS.sub(lambda match: ascii(match[0])[1:-1], str(text))


def duration(plan: Outcome, time: float) -> str:
    if plan.time_unit is None:
        return f"{time:,.6g}"
    if time < 10:
        return f"{time:.2g} s"
    minutes, seconds = divmod(round(time), 60)
    hours, minutes = divmod(minutes, 60)
    if hours:
        return f"{hours:,} h {minutes} min {seconds} s" if hours < 10 else f"{hours:,} h {minutes} min"
    return f"{minutes} min {seconds} s" if minutes else f"{seconds} s"


def distance(plan: Outcome, length: float) -> str:
    if plan.length_unit is None:
        return f"{length:,.6g}"
    return (
        f"{length / 1000:,.4g} km" if length >= 10_000 else f"{length:,.0f} m" if length >= 100 else f"{length:.3g} m"
    )


def position(plan: Outcome, at: Position) -> str:
    if not isinstance(at, tuple):
        return f"{at:.8g}"
    if plan._scene.frame.in_degrees:
        return f"lon {at[0]:.6f}, lat {at[1]:.6f}"
    digits = max(
        0, 4 - math.floor(math.log10(max(plan.time * plan.walk_speed, *(k.length for k in plan.links), 1e-12)))
    )
    return ", ".join(f"{round(value, digits) + 0.0:.12g}" for value in at)


def place(label: object, name: str | None = None, short: bool = False) -> str:
    """A place by its name and its id. A bare number is a row, counted from 0."""
    known = f"#{label}" if isinstance(label, int) else str(label)
    text = harmless(known if name is None else name if short else f"{name} ({known})")
    return text if len(text) <= (limit := 30 if short else 90) else f"{text[: limit - 1]}…"


def between(trip: Trip) -> str:
    if isinstance(trip.origin, int) and trip.origin == trip.destination and not trip.origin_name:
        return f"#{trip.origin}, from its origin to its destination"
    return f"{place(trip.origin, trip.origin_name)} to {place(trip.destination, trip.destination_name)}"


def legs(trip: Trip) -> list[Leg]:
    """Without the walks that only rounding left."""
    return [leg for leg in trip.legs if leg.mode == "ride" or leg.time >= 1e-4 * trip.time]


def device(plan: Outcome, link: Link) -> str:
    """A link's length and how it runs."""
    speed, parts = float(link.speed), []
    if link.device.name != "elevator":
        pace = "at infinite speed" if speed == math.inf else f"at {speed:.3g} times walking speed"
        ground = f" ({speed * plan.walk_speed:.3g} m/s)" if plan.time_unit and speed < math.inf else ""
        parts += [f"{distance(plan, link.length)} long", pace + ground]
    if link.device.name == "walkway":
        parts += ["one-way"] * link.one_way + ["mandatory"] * link.mandatory
    return ", ".join(parts + [f"with a delay of {duration(plan, float(link.delay))}"] * bool(link.delay))


def change(plan: Outcome, before: float | None, after: float) -> str:
    if before is None:
        return f"{duration(plan, after)} (impossible without the link)"
    if abs(before - after) <= 1e-9 * before:
        return f"{duration(plan, after)}, unchanged"
    gain = f"{abs(1 - after / before):.1%} {'quicker' if after < before else 'slower'}"
    return f"{duration(plan, before)} before, {duration(plan, after)} after ({gain})"


def misses_target(plan: Outcome) -> bool:
    target = plan._request.get("target")
    return target is not None and (plan.target is None or plan.time > target * (1 + 1e-6))


def headline(plan: Outcome) -> str:
    subject, after = f"the {plan.objective} trip", duration(plan, plan.time)
    if not plan.links:
        lead = "No link is needed" if plan.target is not None and plan.time <= plan.target else "No link helps"
        lead = {
            "evaluated": "No new link" if plan.existing else "No link",
            "time_limit": "No link found in time",
            "interrupted": "No link found yet",
        }.get(plan.status, lead)
        return f"{lead}: {subject} takes {after}"
    name, several = plan.links[0].device.name, len(plan.links) > 1
    what = counted(len(plan.links), name) if several else f"One {name}"
    what += f" of {distance(plan, sum(k.length for k in plan.links))}{' in all' * several}" * (name != "elevator")
    if plan.time_before is None or plan.time >= plan.time_before * (1 - 1e-9):
        return f"With {what[0].lower()}{what[1:]}, {subject} takes {after}"
    return f"{what} cut{'s' * (not several)} {subject} from {duration(plan, plan.time_before)} to {after}"


def verdict(plan: Outcome) -> str:
    """Whether the plan is proven best, and what is known if it is not."""
    if plan.lower_bound is None:
        return "These are your own links. Locate finds the best ones."
    if plan.target is None:
        value, fact = (plan.time, f"no plan brings the {plan.objective} trip below {duration(plan, plan.lower_bound)}")
    else:
        value = sum(link.length for link in plan.links)
        fact = (
            f"no plan shorter than {distance(plan, plan.lower_bound)} meets the target of {duration(plan, plan.target)}"
        )
        if not value and plan.status == "optimal":
            return f"Proven best: nothing less meets the target of {duration(plan, plan.target)}."
    among = " between the candidates" * (plan._space["kind"] != "plane")
    fact = fact.replace("no plan", f"no plan{among}")
    if plan.status == "optimal":
        return f"Proven best: {fact}."
    lead = {
        "approximate": "Approximate",
        "heuristic": "Not proven best",
        "time_limit": "Stopped at the time limit, so not proven best",
        "interrupted": "Interrupted, so not proven best",
    }[plan.status]
    gap = 1 - plan.lower_bound / value if value else 0
    return f"{lead}: {fact}{f', a gap of {gap:.1%}' * (gap > 5e-4)}."


def figures(plan: Outcome) -> list[tuple[str, str]]:
    """Both objectives, the chosen one first, and how many ride."""
    numbers = plan.statistics
    rows = [("Worst trip", change(plan, numbers.worst_before, numbers.worst))]
    if numbers.mean is not None and numbers.share_riding is not None:
        rows.insert(plan.objective == "worst", ("Mean trip", change(plan, numbers.mean_before, numbers.mean)))
        share = "under 0.1%" if 0 < numbers.share_riding < 1e-3 else f"{numbers.share_riding:.1%}"
        rows += [("Riders", f"{share} of trips ride")] * any(not link.mandatory for link in plan.links)
    return rows
