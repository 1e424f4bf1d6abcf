"""Running Dask tasks, without waiting in silence for workers that never come."""

import logging
import sys
import time
from collections.abc import Sequence
from typing import Any

from travelator.model.errors import InputError, import_extra

_BETWEEN_CHECKS = 1.0  # seconds


def compute(tasks: Sequence[object], patience: float | None) -> tuple[Any, ...]:
    """The tasks' results. After `patience` seconds with no worker, it is an error.

    The tasks are handed in first, since a cluster may start workers only when it has work.
    """
    client = _current_client()
    if client is None:
        return tuple(import_extra("dask", "dask", "Trips in parts").compute(*tasks))
    import distributed

    futures = client.compute(list(tasks))
    last_had_workers = time.monotonic()
    while True:
        try:
            distributed.wait(futures, timeout=_BETWEEN_CHECKS)
            return tuple(client.gather(futures))
        except TimeoutError:
            if client.nthreads():
                last_had_workers = time.monotonic()
                continue
        if patience is not None and time.monotonic() - last_had_workers >= patience:
            client.cancel(futures)
            raise InputError(
                "The Dask cluster had no workers within the time limit. Start some with "
                "dask worker, or drop --scheduler."
            )
        logging.getLogger("travelator").warning("The Dask cluster has no workers. Waiting for one.")


def _current_client() -> Any:
    """The one that Dask would use, if it would use one."""
    import dask

    distributed = sys.modules.get("distributed")
    if distributed is None or dask.config.get("scheduler", None) not in (None, "dask.distributed"):
        return None
    try:
        return distributed.get_client()
    except ValueError:
        return None
