"""A group plan in sentences."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from simcore.base.messages import Message, msg, nmsg
from simcore.engine.charging.road.model import Road, Vehicle
from simcore.engine.charging.road.trade import Trade, in_reach, reach_km, role

Record = Mapping[str, Any]


def _money(road: Road, amount: float) -> Message:
    return msg("{amount:,.2f} {currency}", amount=amount, currency=road.currency)


def advice(road: Road, row: Record) -> Message:
    """For a vehicle that trades."""
    deal = msg("{kwh:.1f} kWh at {station}", kwh=row["energy_kwh"], station=row["station"])
    values = {"name": row["name"], "deal": deal, "money": _money(road, abs(row["net_cost"]))}
    left = row["left_after_buying_back"]
    if row["role"] != "sell" and row["net_cost"] < 0:
        return msg("{name} should buy {deal}: the price is negative, so it gains {money} after wear.", **values)
    if row["role"] != "sell":
        return msg("{name} should buy {deal}, for {money} with the trip and wear.", **values)
    if left is None:
        return msg(
            "{name} can sell {deal} for a profit of {money}, before buying that energy back, for which no station in "
            "reach has a price.",
            **values,
        )
    if left > 0:
        return msg(
            "{name} should sell {deal}: it earns {money} after the trip and wear, and {left} is left after buying "
            "that energy back.",
            left=_money(road, left),
            **values,
        )
    return msg(
        "{name} should sell {deal} only if it will not need that energy: it earns {money}, but buying the energy back "
        "costs {back} even at the cheapest hour.",
        back=_money(road, -row["net_cost"] - left),
        **values,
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
            return "out_of_reach", msg(
                "{name} should keep its charge: it has no station to sell to within its reach of {km:.1f} km.",
                name=name,
                km=km,
            )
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
    money = _money(road, abs(result["net_cost"]))
    values: dict[str, Any] = {"buy": selling.count(False), "sell": selling.count(True), "money": money}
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
        yield msg("This plan uses sample records or made-up prices. Do not act on it.")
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
    if road.settings.return_trip:
        yield msg("Each trip is counted there and back. Reach is the distance one way.")
    else:
        yield msg("Stations are taken to lie on the way, so the trip back is not counted.")
    yield msg("A station’s hours are pooled over its points. Prices count from arrival, though a vehicle may queue.")


def _on_the_search(road: Road, result: Record) -> Iterator[Message]:
    if not result["proven"]:
        yield msg(
            "The search ended before it could prove this plan the best. The plan keeps every limit, and one that "
            "serves buyers as well can be at most {gap} cheaper. A longer time limit may narrow that.",
            gap=_money(road, result["gap"]),
        )
    if result["need_gap"]:
        yield msg(
            "Another plan might serve more: at most {points:.3g} percentage points of charge, summed over the buyers.",
            points=100 * result["need_gap"],
        )


def _on_selling(road: Road, vehicles: Sequence[Record]) -> Iterator[Message]:
    if road.settings.wear == "published":
        yield msg(
            "Wear is counted as the study published it, which makes a seller’s wear thirty to sixty times too small. "
            "A sale that seems to pay here may well lose money."
        )
    elif any(row["role"] == "sell" for row in vehicles):
        yield msg("Once battery wear is counted, selling rarely pays at household prices.")
    if losing := sum((row["left_after_buying_back"] or 0) < 0 for row in vehicles):
        yield nmsg(
            "{count} sale in the net cost earns less than it would cost to buy that energy back.",
            "{count} sales in the net cost earn less than it would cost to buy that energy back.",
            losing,
        )
