"""Where should an express link go, so that the worst trip is as short as it can be?

>>> import travelator as tv
>>> plan = tv.locate([(0, 0), (3, 4)], tv.Walkway(speed=5))
>>> round(plan.time_before, 3), round(plan.time, 3), plan.status
(5.0, 1.0, 'optimal')
"""

import logging as _logging

from . import lptype
from .api.evaluate import diameter, diameter_at_most, evaluate, travel_time
from .api.locate import locate
from .api.plan import Infeasible, Plan
from .api.sweep import Sweep, sweep
from .files.places import read_floors, read_places
from .files.trips import read_trips
from .model.demand import Between, Floors, Places, Trips
from .model.devices import Elevator, Escalator, Link, Walkway
from .model.errors import InputError
from .model.outcome import Leg, Progress, Statistics, Trip
from .model.spaces import FloorPlan, Network, Plane

__version__ = "0.1.0"

_logging.getLogger(__name__).addHandler(_logging.NullHandler())

__all__ = [
    "Between",
    "Elevator",
    "Escalator",
    "FloorPlan",
    "Floors",
    "Infeasible",
    "InputError",
    "Leg",
    "Link",
    "Network",
    "Places",
    "Plan",
    "Plane",
    "Progress",
    "Statistics",
    "Sweep",
    "Trip",
    "Trips",
    "Walkway",
    "diameter",
    "diameter_at_most",
    "evaluate",
    "locate",
    "lptype",
    "read_floors",
    "read_places",
    "read_trips",
    "sweep",
    "travel_time",
]
