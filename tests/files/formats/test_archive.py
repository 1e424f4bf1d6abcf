"""Zips."""

import gzip

import pytest
from made_up_files import CLEAN, ZONES, assert_clean, zipped

import travelator as tv


def test_a_gtfs_feed_gives_its_stops(tmp_path):
    stops = "stop_id,stop_name,stop_lat,stop_lon,location_type\n"
    stops += "01,A,47.25,8.5,\n02,B,47.2625,8.525,1\n03,C,47.275,8.5125,2\n04,D,,,3\n"
    feed = zipped(tmp_path / "feed.zip", {"agency.txt": "agency_id\n1\n", "stops.txt": stops})
    assert_clean(tv.read_places(feed), ["01", "02", "03"])
    assert list(tv.read_places(feed, where={"location_type": [1, 2]}).names) == ["B", "C"]


def test_each_file_in_a_zip_is_a_layer(tmp_path):
    archive = zipped(tmp_path / "a.zip", {"gates.csv": CLEAN, "zones.csv": ZONES})
    with pytest.raises(tv.InputError, match="--layer: gates, zones"):
        tv.read_places(archive)
    assert_clean(tv.read_places(archive, layer="gates"))


def test_a_zip_in_a_zip_is_refused(tmp_path):
    inner = zipped(tmp_path / "inner.zip", {"gates.csv": CLEAN})
    with pytest.raises(tv.InputError, match="another archive"):
        tv.read_places(zipped(tmp_path / "outer.zip", {"gates.csv": inner.read_bytes()}))


def test_a_gzip_is_read_within_the_limits(write, monkeypatch):
    packed = gzip.compress((CLEAN + "\n" * 9000).encode())
    assert_clean(tv.read_places(write("gates.csv.gz", packed)))
    with pytest.raises(tv.InputError, match="another archive"):
        tv.read_places(write("twice.gz", gzip.compress(packed)))
    with pytest.raises(tv.InputError, match="100 deep"):
        tv.read_places(write("deep.json.gz", gzip.compress(b"[" * 500)))
    monkeypatch.setattr("travelator.files.limits.MOST_BYTES", 5000)
    with pytest.raises(tv.InputError, match="unpacked, holds more than the limit"):
        tv.read_places(write("gates.csv.gz", packed))


def test_the_only_file_in_a_zip_may_be_named_as_the_layer(tmp_path):
    assert_clean(tv.read_places(zipped(tmp_path / "a.zip", {"gates.csv": CLEAN}), layer="gates"))
