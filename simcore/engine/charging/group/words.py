"""A group plan in sentences."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from simcore.base.messages import Message, msg, nmsg
from simcore.engine.charging.road.model import Road, Vehicle
from simcore.engine.charging.road.trade import Trade, in_reach, reach_km, role
from simcore.engine.charging.road.words import (
    money,
    nowhere_to_sell,
    purchase,
    sale,
    sample_note,
    trip_note,
    wear_notes,
)

Record = Mapping[str, Any]


def advice(road: Road, row: Record) -> Message:
    """For a vehicle that trades."""
    deal = msg("{kwh:.1f} kWh at {station}", kwh=row["energy_kwh"], station=row["station"])
    name, net_cost, left = row["name"], row["net_cost"], row["left_after_buying_back"]
    if row["role"] != "sell":
        return purchase(road, name, deal, net_cost)
    if left is None or left > 0:
        return sale(road, name, deal, -net_cost, left)
    return msg(
        "{name} should sell {deal} only if it will not need that energy: it earns {money}, but buying the energy back "
        "costs {back} even at the cheapest hour.",
        name=name,
        deal=deal,
        money=money(road, -net_cost),
        back=money(road, -net_cost - left),
    )


def why_not(road: Road, vehicle: Vehicle, trades: Sequence[Trade]) -> tuple[str, Message]:
    """For a vehicle that goes nowhere: the reason as a key and in words. `trades` are those that fit in the window."""
    name, its_role = vehicle.name, role(vehicle, road.settings)
    if its_role == "hold":
        return "holds", msg("{name} should hold: it needs no charge, and has none that it can sell.", name=name)
    selling, km = its_role == "sell", reach_km(vehicle, road.settings)
    offering = (station for station in road.stations if (station.sell_price if selling else station.buy_price))
    reached = any(in_reach(road, vehicle, station) for station in offering)
    if selling:
        if not reached:
            return "out_of_reach", nowhere_to_sell(road, vehicle)
        if any(one.pays(one.best()) for one in trades):
            return "no_room", msg(
                "{name} should keep its charge: the plan leaves no room for a sale that would pay.", name=name
            )
        return "no_profit", msg(
            "{name} should keep its charge: no sale in the window pays once the trip and wear are counted.", name=name
        )
    if trades:
        return "no_room", msg(
            "{name} is not served: the stations that it can use are taken by other buyers. A longer window or more "
            "points would make room.",
            name=name,
        )
    if reached:
        return "window", msg(
            "{name} is not served: it cannot charge to its target within {hours:g} h at any station in reach. Lengthen "
            "the window or lower the target.",
            name=name,
            hours=road.settings.window_h,
        )
    if its_role == "park":
        return "parked", msg(
            "{name} is not served: it has too little charge to drive, and it cannot buy where it stands.", name=name
        )
    return "out_of_reach", msg(
        "{name} is not served: it has no station to buy from within its reach of {km:.1f} km.", name=name, km=km
    )


def headline(road: Road, result: Record) -> Message:
    selling = [row["role"] == "sell" for row in result["vehicles"] if row["station"] is not None]
    amount = money(road, abs(result["net_cost"]))
    values: dict[str, Any] = {"buy": selling.count(False), "sell": selling.count(True), "money": amount}
    if not selling:
        text = msg("No vehicle trades in this plan.")
    elif result["net_cost"] < 0:
        text = msg("The plan sends {buy} to buy and {sell} to sell, for a net gain of {money}.", **values)
    else:
        text = msg("The plan sends {buy} to buy and {sell} to sell, at a net cost of {money}.", **values)
    if unserved := len(result["unserved"]):
        return nmsg("{text} {count} buyer is not served.", "{text} {count} buyers are not served.", unserved, text=text)
    return text


def notes(road: Road, result: Record, *, sample: bool) -> Iterator[Message]:
    if sample:
        yield sample_note()
    yield from _on_the_search(road, result)
    yield from _on_selling(road, result["vehicles"])
    if overloaded := result["nearest"]["overloaded"]:
        yield msg(
            "Sending everyone to the nearest station would pass the limit of {stations}. That cannot be carried out, "
            "so its cost is no measure of a saving.",
            stations=", ".join(overloaded),
        )
    if result["nearest"]["left_out"]:
        yield msg("The comparison with the nearest stations leaves out the buyers that this plan does not serve.")
    yield trip_note(road)
    yield msg("A station’s hours are pooled over its points. Prices count from arrival, though a vehicle may queue.")


def _on_the_search(road: Road, result: Record) -> Iterator[Message]:
    if not result["proven"]:
        yield msg(
            "The search ended before it could prove this plan the best. The plan keeps every limit, and one that "
            "serves buyers as well can be at most {gap} cheaper. A longer time limit may narrow that.",
            gap=money(road, result["gap"]),
        )
    if result["need_gap"]:
        yield msg(
            "Another plan might serve more: at most {points:.3g} percentage points of charge, summed over the buyers.",
            points=100 * result["need_gap"],
        )


def _on_selling(road: Road, vehicles: Sequence[Record]) -> Iterator[Message]:
    yield from wear_notes(road)
    if losing := sum((row["left_after_buying_back"] or 0) < 0 for row in vehicles):
        yield nmsg(
            "{count} sale in the net cost earns less than it would cost to buy that energy back.",
            "{count} sales in the net cost earn less than it would cost to buy that energy back.",
            losing,
        )
