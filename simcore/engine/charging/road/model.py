"""Vehicles and stations on a road, or in a city."""

import math
from dataclasses import dataclass
from datetime import datetime, tzinfo

from simcore.engine.charging.prices import Prices
from simcore.engine.charging.road_settings import RoadSettings

EARTH_RADIUS_KM = 6371.0088


@dataclass(frozen=True)
class Coordinates:
    latitude: float
    longitude: float
    road_factor: float | None = None  # where it differs from the plan's

    def straight_km(self, other: "Coordinates") -> float:
        here, there = math.radians(self.latitude), math.radians(other.latitude)
        across = math.radians(other.longitude - self.longitude)
        haversine = math.sin((there - here) / 2) ** 2 + math.cos(here) * math.cos(there) * math.sin(across / 2) ** 2
        return 2 * EARTH_RADIUS_KM * math.asin(math.sqrt(min(1.0, haversine)))


Place = float | Coordinates
"""A number is a position along the road, in km."""


@dataclass(frozen=True)
class Vehicle:
    name: str
    place: Place
    soc: float
    km_per_kwh: float
    usable_kwh: float
    battery_price: float
    max_kw: float
    can_discharge: bool


@dataclass(frozen=True)
class Station:
    name: str
    place: Place
    points: int
    point_kw: float
    buy_price: Prices | None  # what a vehicle pays
    sell_price: Prices | None  # what it is paid; None too where the station cannot take energy


@dataclass(frozen=True)
class Road:
    settings: RoadSettings
    currency: str
    zone: tzinfo
    depart_s: float
    vehicles: tuple[Vehicle, ...]
    stations: tuple[Station, ...]

    def distance_km(self, vehicle: Vehicle, station: Station) -> float:
        start, end = vehicle.place, station.place
        if isinstance(start, Coordinates) and isinstance(end, Coordinates):
            return start.straight_km(end) * (end.road_factor or start.road_factor or self.settings.road_factor)
        assert isinstance(start, float)
        assert isinstance(end, float)
        return abs(end - start)

    def clock(self, time_s: float) -> str:
        """The local time, with the zone's name in an hour that comes twice."""
        moment = datetime.fromtimestamp(time_s, self.zone)
        repeated = moment.replace(fold=0).utcoffset() != moment.replace(fold=1).utcoffset()
        return moment.strftime("%H:%M %Z" if repeated else "%H:%M")
