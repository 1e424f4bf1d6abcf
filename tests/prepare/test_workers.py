"""A cluster with no workers. It listens on loopback only."""

import dask.array as da
import numpy as np
import pytest
from distributed import Client, LocalCluster

import travelator as tv


def test_a_cluster_with_no_workers_is_warned_of_and_given_up_at_the_time_limit(caplog):
    trips = tv.Trips(da.from_array(np.zeros((9, 2))), da.from_array(np.ones((9, 2))))
    options = {"host": "127.0.0.1", "dashboard_address": None}
    scheduler = {"dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=0, scheduler_kwargs=scheduler, **options) as cluster,
        Client(cluster),
        pytest.raises(tv.InputError, match="no workers within the time limit"),
    ):
        tv.locate(trips, tv.Walkway(2), time_limit=1.9)
    assert "has no workers" in caplog.text
