"""Three made-up gates, and what the tests of reading do with them."""

import zipfile

import geopandas as gpd
import numpy as np
import pytest
import shapely

NAMES = ["Süd", "Gare Éloi", "Nörd"]


XY = np.array([(8.5, 47.25), (8.525, 47.2625), (8.5125, 47.275)])


CLEAN = "name,lat,lon\nSüd,47.25,8.5\nGare Éloi,47.2625,8.525\nNörd,47.275,8.5125\n"


ZONES = "code,name,x,y\n01,A,0,0\n1,B,3,4\n2,C,6,8\n"


TSP = (
    "NAME : made up\nDIMENSION: 2\nEDGE_WEIGHT_TYPE : EUC_2D\n"
    "NODE_COORD_SECTION \n 1 1.0e1 20.30\n2 3 4\nEOF\n"
)


def assert_clean(places, names=NAMES, crs="EPSG:4326"):
    assert places.xy == pytest.approx(XY, abs=1e-9)
    assert places.crs == crs
    assert names is None or list(places.ids) == names


def frame():
    return gpd.GeoDataFrame({"name": NAMES}, geometry=shapely.points(XY), crs=4326)


def zipped(path, members):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path
