"""Local links in the user's terms."""

import numpy as np

from travelator.model.arrays import to_positions
from travelator.model.devices import Device, Link, make_device
from travelator.prepare.instance import Instance
from travelator.travel.links import LocalLink
from travelator.travel.metric import Metric
from travelator.travel.times import TravelTimes


def links_for_user(instance: Instance, times: TravelTimes) -> tuple[Link, ...]:
    """All the links of `times`: first those that were given, and then any that were placed."""
    links = []
    for given, local in zip(instance.given_links, times.links, strict=False):
        link = _link_for_user(instance, times.metric, local, given.device)
        if given.crs in (None, link.crs):  # its ends stay as they were typed
            link = Link(link.device, given.a, given.b, link.length, link.crs)
        links.append(link)
    for local in times.links[len(links) :]:
        assert instance.brief is not None
        links.append(_link_for_user(instance, times.metric, local, instance.brief.device))
    return tuple(links)


def _link_for_user(instance: Instance, metric: Metric, link: LocalLink, device: Device) -> Link:
    """Its device has plain numbers for its speed and its delay, and no limits."""
    units = instance.units
    plain_device = make_device(
        device.name,
        None if link.device.is_elevator else units.speed(device.speed),
        delay=units.time(device.delay, "delay"),
        one_way=device.one_way,
        mandatory=device.mandatory,
    )
    ends = metric.in_plane(np.array([link.a, link.b]))
    a, b = to_positions(instance.projection.to_user(ends))
    length = metric.link_length(link.a, link.b)
    return Link(plain_device, a, b, length, instance.projection.crs_name)
