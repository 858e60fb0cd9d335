"""The sentences that the advice and a group plan have in common."""

from collections.abc import Iterator

from simcore.base.messages import Message, msg
from simcore.engine.charging.road.model import Road, Vehicle
from simcore.engine.charging.road.trade import in_reach, reach_km, role


def money(road: Road, amount: float) -> Message:
    return msg("{amount:,.2f} {currency}", amount=amount, currency=road.currency)


def purchase(road: Road, name: str, deal: Message, net_cost: float) -> Message:
    values: dict[str, str | Message] = {"name": name, "deal": deal, "money": money(road, abs(net_cost))}
    if net_cost < 0:
        return msg("{name} should buy {deal}: the price is negative, so it gains {money} after wear.", **values)
    return msg("{name} should buy {deal}, for {money} with the trip and wear.", **values)


def sale(road: Road, name: str, deal: Message, profit: float, left: float | None) -> Message:
    """For one that is worth making. `left` is the profit after buying the energy back, if that has a price."""
    values: dict[str, str | Message] = {"name": name, "deal": deal, "profit": money(road, profit)}
    if left is None:
        return msg(
            "{name} can sell {deal} for a profit of {profit}, before buying that energy back, for which no station in "
            "reach has a price.",
            **values,
        )
    return msg(
        "{name} should sell {deal}: it earns {profit} after the trip and wear, and {left} is left after buying "
        "that energy back.",
        left=money(road, left),
        **values,
    )


def nowhere_to_sell(road: Road, vehicle: Vehicle) -> Message:
    if any(in_reach(road, vehicle, station) for station in road.stations):
        return msg(
            "{name} should keep its charge: no station in its reach buys energy. One that does needs a selling price "
            "in its tariff.",
            name=vehicle.name,
        )
    return msg(
        "{name} should keep its charge: it has no station to sell to within its reach of {km:.1f} km.",
        name=vehicle.name,
        km=reach_km(vehicle, road.settings),
    )


def sample_note() -> Message:
    return msg("This plan uses sample records or made-up prices. Do not act on it.")


def wear_notes(road: Road) -> Iterator[Message]:
    if road.settings.wear == "published":
        yield msg(
            "Wear is counted as the study published it, which makes a seller’s wear thirty to sixty times too small. "
            "A sale that seems to pay here may well lose money."
        )
    elif any(role(vehicle, road.settings) == "sell" for vehicle in road.vehicles):
        yield msg("Once battery wear is counted, selling rarely pays at household prices.")


def trip_note(road: Road) -> Message:
    if road.settings.return_trip:
        return msg("Each trip is counted there and back. Reach is the distance one way.")
    return msg("Stations are taken to lie on the way, so the trip back is not counted.")
