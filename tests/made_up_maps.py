"""Made-up streets, buildings and drawings, in metres."""

from itertools import pairwise

import ezdxf
import geopandas as gpd
import pyproj
import shapely

import travelator as tv

AB = [(0, 0), (200, 0)]
DETOUR = shapely.LineString([(0, 0), (0, 500), (200, 500), (200, 0)])  # 1,200 m from A to B
DIRECT = shapely.LineString(AB)
HALL = [(0, 0), (200, 0), (200, 100), (0, 100)]
COURT = [(50, 20), (150, 20), (150, 80), (50, 80)]
DOORS = [(10, 50), (190, 50)]  # 180 m apart, or 200 m round the court
U_HALL = [(20, 20), (120, 20), (120, 120), (100, 120), (100, 40), (40, 40), (40, 120), (20, 120)]
U_TIPS = [(30, 110), (110, 110)]  # 201.42 m apart

_GROUND = pyproj.Proj("+proj=aeqd +lon_0=8 +lat_0=47 +ellps=WGS84")


def line(*points):
    return shapely.LineString(points)


def layer(shapes, crs=None, **columns):
    return gpd.GeoDataFrame(columns, geometry=list(shapes), crs=crs)


def site(points, space, unit="m"):
    """The site as it is, at 1 m/s."""
    places = points if isinstance(points, tv.Places | None) else tv.Places(points, unit=unit)
    return tv.evaluate(places, [], space=space, walk_speed=1)


def said(plan):
    return " ".join([*plan.notes, *plan.warnings])


def degrees(point):
    return _GROUND(*point, inverse=True)


def on_globe(points):
    return tv.Places([degrees(point) for point in points], crs=4326)


def osm(nodes, ways, relations=()):
    """Overpass JSON. `nodes` are by their ids, and each way is its nodes' ids and its tags."""
    elements = [
        {"type": "node", "id": node, "lon": degrees(at)[0], "lat": degrees(at)[1]}
        for node, at in nodes.items()
    ]
    for number, (ids, tags) in enumerate(ways, 1):
        elements.append({"type": "way", "id": number, "nodes": ids, "tags": tags})
    for number, (roles, tags) in enumerate(relations, 1):
        members = [{"type": "way", "ref": way, "role": role} for way, role in roles.items()]
        tags = {"type": "multipolygon"} | tags
        elements.append({"type": "relation", "id": number, "members": members, "tags": tags})
    return {"elements": elements}


def save_osm(path, document):
    """The same as .osm or .pbf."""
    import osmium
    from osmium.osm import mutable

    with osmium.SimpleWriter(str(path)) as writer:
        for each in document["elements"]:
            common = {"id": each["id"], "tags": each.get("tags", {})}
            if each["type"] == "node":
                writer.add_node(mutable.Node(location=(each["lon"], each["lat"]), **common))
            elif each["type"] == "way":
                writer.add_way(mutable.Way(nodes=each["nodes"], **common))
            else:
                members = [("w", member["ref"], member["role"]) for member in each["members"]]
                writer.add_relation(mutable.Relation(members=members, **common))
    return path


class Sheet:
    """A drawing that is being made."""

    def __init__(self, path, units=6, version="R2013"):
        self.path = path
        self.document = ezdxf.new(version, units=units)
        self.model = self.document.modelspace()

    def outline(self, points, layer="0", close=True):
        self.model.add_lwpolyline(points, close=close, dxfattribs={"layer": layer})
        return self

    def lines(self, points, layer="0"):
        for start, end in pairwise(points):
            self.model.add_line(start, end, dxfattribs={"layer": layer})
        return self

    def save(self, **options):
        self.document.saveas(self.path, **options)
        return self.path

    def floor_plan(self, **options):
        return tv.FloorPlan(self.save(), **options)


def box(west, south, east, north):
    return [(west, south), (east, south), (east, north), (west, north)]
