"""Why each link is in a plan: who rides it, and what it is worth. Worked out on demand."""

import math
from functools import cached_property, partial

from travelator.model.devices import Reasons
from travelator.objectives.objective import Objective
from travelator.travel.comparison import Comparison
from travelator.travel.links import LocalLink
from travelator.travel.norm import Norm
from travelator.travel.trips import share_riding_each
from travelator.worst_trip.finder import finder_for

_MOST_LINKS_UNLISTED = 5  # whose worth is found, for trips that are too many to list


class PlanReasons:
    """For the links of `comparison.after`. `scale` turns a local value into the plan's."""

    def __init__(self, objective: Objective, comparison: Comparison, scale: float) -> None:
        self._objective = objective
        self._comparison = comparison
        self._scale = scale
        self._has_one_link = len(comparison.after.links) == 1 and not comparison.before.links

    @cached_property
    def of_links(self) -> list[Reasons]:
        """In the order of the links."""
        shares = self._shares_riding()
        return [Reasons(share, self._worth_of(number)) for number, share in enumerate(shares)]

    def _shares_riding(self) -> list[float | None]:
        comparison = self._comparison
        if self._has_one_link and comparison.means is not None:
            return [comparison.means.share_riding]
        if not comparison.is_listable:
            return [None] * len(comparison.after.links)
        return list(share_riding_each(comparison.trips, comparison.after).tolist())

    def _worth_of(self, number: int) -> float | None:
        comparison = self._comparison
        if not self._has_one_link:
            links = comparison.after.links
            is_quick = comparison.is_listable or len(links) <= _MOST_LINKS_UNLISTED
            if comparison.is_tiled and not isinstance(comparison.after.metric, Norm):
                is_quick = False  # each would take a tree from every place
            if comparison.held_demand is None or not is_quick:
                return None
            comparison = self._against([*links[:number], *links[number + 1 :]])
        with_it, without = self._objective.values(comparison)
        impossible = comparison.impossible if comparison.after.metric.has_levels else None
        if with_it == math.inf:
            return 0.0
        if without == math.inf or (impossible and impossible.before != impossible.after):
            return math.inf
        return max(float(without - with_it), 0.0) / self._scale

    def _against(self, links: list[LocalLink]) -> Comparison:
        comparison = self._comparison
        after = comparison.after
        without = after.with_only(links)
        if comparison.is_listable and not after.metric.has_levels:
            worst = float(comparison.trips.times(without).max())
        else:
            assert comparison.held_demand is not None
            worst = finder_for(comparison.held_demand, after.metric)(without).time
        return comparison.against(without, worst)


class LinkReasons:
    """One link's, for a `Link` to hold. A copy or a pickle holds the figures alone."""

    def __init__(self, reasons: PlanReasons, number: int) -> None:
        self._reasons = reasons
        self._number = number

    def __call__(self) -> Reasons:
        return self._reasons.of_links[self._number]

    def __reduce__(self) -> tuple[object, ...]:
        return partial, (Reasons, *self())
