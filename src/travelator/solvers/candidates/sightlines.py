"""Whether any link between two runs of candidates is allowed, in one look."""

import numpy as np
from numpy.typing import NDArray

from travelator.model.types import Indices, Mask


def count_allowed(allowed: Mask, rows: Indices, group_starts: Indices) -> NDArray[np.int32]:
    """A table of sums over groups, each of which is a run of the candidates' `rows`.

    At [i, j] it counts the pairs of a group before i and one before j that some link may join.
    """

    def by_group(mask: Mask) -> Mask:
        bits = np.packbits(mask, axis=1)  # eight times less to go through
        merged = np.bitwise_or.reduceat(bits[rows], group_starts)
        return np.unpackbits(merged, axis=1, count=mask.shape[1]).view(bool)

    by_both = by_group(np.ascontiguousarray(by_group(allowed).T)).T
    sums = by_both.cumsum(axis=0, dtype=np.int32).cumsum(axis=1, dtype=np.int32)
    return np.ascontiguousarray(np.pad(sums, ((1, 0), (1, 0))))
