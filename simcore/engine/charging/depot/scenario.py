"""A depot's scenario, read and checked. Nothing here needs a solver."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, tzinfo
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np

from simcore.base.documents import a_flag, a_list, a_moment, a_number, a_text, an_object
from simcore.base.errors import InputError
from simcore.base.messages import msg
from simcore.engine.arrays import Floats
from simcore.engine.charging.depot.vehicles import Vehicle, read_vehicle
from simcore.engine.charging.depot_settings import DepotSettings
from simcore.engine.charging.ev_models import PRICE_CURRENCY
from simcore.engine.charging.prices import Prices

_KEYS = ("kind", "name", "currency", "timezone", "sample", "start", "buy_price", "sell_price", "vehicles")
MAX_STEPS = 5000
MAX_VEHICLES = 1000
MAX_PRICE = 1e9


@dataclass(frozen=True)
class Depot:
    settings: DepotSettings
    currency: str
    zone: tzinfo
    sample: bool
    start_s: int
    end_s: int
    buy: Prices
    sell: Prices | None
    vehicles: tuple[Vehicle, ...]

    @property
    def step_s(self) -> int:
        return 60 * self.settings.step_minutes

    @property
    def steps(self) -> int:
        return math.ceil((self.end_s - self.start_s) / self.step_s)

    @property
    def limit_kw(self) -> float:
        """Where none is given, what the chargers can draw together."""
        given_kw = self.settings.site_limit_kw
        return sum(vehicle.max_kw for vehicle in self.vehicles) if given_kw is None else given_kw

    @property
    def unavoidable_shortfall_kwh(self) -> float:
        return sum(vehicle.unavoidable_shortfall_kwh(self.settings.efficiency) for vehicle in self.vehicles)

    def each(self, attribute: str) -> Floats:
        return np.array([getattr(vehicle, attribute) for vehicle in self.vehicles], dtype=float)

    def moment(self, time_s: float) -> str:
        return datetime.fromtimestamp(time_s, self.zone).isoformat(timespec="seconds")


def check(scenario: Mapping[str, Any]) -> None:
    read(scenario)


def read(scenario: Mapping[str, Any]) -> Depot:
    declared = DepotSettings.declared()
    given = an_object(scenario, "the scenario", (*_KEYS, *declared))
    settings = DepotSettings.parse({key: given[key] for key in declared if key in given})
    currency = a_text(given.get("currency", PRICE_CURRENCY), "currency").upper()
    start = a_moment(given.get("start"), "start")
    vehicles = _vehicles(given.get("vehicles"), settings, currency)

    start_s, step_s = math.floor(start.timestamp()), 60 * settings.step_minutes
    listed = [len(given[key]) for key in ("buy_price", "sell_price") if isinstance(given.get(key), list)]
    end_s = max(start_s + step_s * max(listed, default=0), *(vehicle.leave_s for vehicle in vehicles))
    span = (start_s, end_s, step_s)
    depot = Depot(
        settings=settings,
        currency=currency,
        zone=_zone(given.get("timezone"), start),
        sample=a_flag(given.get("sample", False), "sample"),
        start_s=start_s,
        end_s=end_s,
        buy=_prices(given.get("buy_price"), "buy_price", *span),
        sell=None if given.get("sell_price") is None else _prices(given["sell_price"], "sell_price", *span),
        vehicles=vehicles,
    )
    for position, vehicle in enumerate(vehicles):
        _require_prices(depot, vehicle, f"vehicles[{position}]")
    if depot.steps > MAX_STEPS:
        text = msg(
            "The plan would have {steps} steps, and {limit} is the most. Check the dates, or raise step_minutes.",
            steps=depot.steps,
            limit=MAX_STEPS,
        )
        raise InputError(text, "step_minutes")
    return depot


def _vehicles(data: object, settings: DepotSettings, currency: str) -> tuple[Vehicle, ...]:
    listed = a_list(data, "vehicles")
    if not 1 <= len(listed) <= MAX_VEHICLES:
        raise InputError(msg("vehicles must list from 1 to {limit} vehicles.", limit=MAX_VEHICLES), "vehicles")
    vehicles = tuple(read_vehicle(item, f"vehicles[{at}]", settings, currency) for at, item in enumerate(listed))
    name, count = Counter(vehicle.name for vehicle in vehicles).most_common(1)[0]
    if count > 1:
        text = msg("The name “{name}” is in vehicles twice. Give each vehicle or stay a name of its own.", name=name)
        raise InputError(text, "vehicles")
    return vehicles


def _zone(name: object, start: datetime) -> tzinfo:
    if name in (None, ""):
        assert start.tzinfo
        return start.tzinfo
    key = a_text(name, "timezone")
    try:
        return ZoneInfo(key)
    except (KeyError, ValueError, OSError) as error:
        text = msg("timezone must be a name such as Europe/Lisbon, not “{name}”.", name=key)
        raise InputError(text, "timezone") from error


def _prices(data: object, field: str, start_s: int, end_s: int, step_s: int) -> Prices:
    if isinstance(data, Mapping):
        dated = Prices.from_json(data, field)
        prices = Prices(np.floor(dated.edges_s), dated.per_kwh)
    elif isinstance(data, list):
        per_kwh = [np.nan if price is None else a_number(price, f"{field}[{at}]") for at, price in enumerate(data)]
        prices = Prices(start_s + step_s * np.arange(len(data) + 1.0), np.array(per_kwh, dtype=float))
    else:
        prices = Prices.flat(a_number(data, field), start_s, end_s)
    if (np.abs(prices.per_kwh) > MAX_PRICE).any():
        raise InputError(msg("{field} is too large to be a price per kWh.", field=field), field)
    return prices


def _require_prices(depot: Depot, vehicle: Vehicle, field: str) -> None:
    if vehicle.arrive_s < depot.start_s:
        text = msg(
            "{name} arrives before start, where the plan and its prices begin. Start earlier, or let it arrive at "
            "{start} with its state of charge at that time.",
            name=vehicle.name,
            start=depot.moment(depot.start_s),
        )
        raise InputError(text, f"{field}.arrive")
    for key, prices in (("buy_price", depot.buy), ("sell_price", depot.sell if vehicle.can_discharge else None)):
        try:
            if prices is not None:
                prices.require(vehicle.arrive_s, vehicle.leave_s, key, depot.zone)
        except InputError as error:
            text = msg("{error} Add prices, or shorten the stay of {name}.", error=error.message, name=vehicle.name)
            raise InputError(text, key) from error
