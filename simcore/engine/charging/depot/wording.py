"""A depot's result in words."""

from collections.abc import Iterator, Mapping
from typing import Any

from simcore.base.messages import Message, msg, nmsg
from simcore.engine.charging.depot.search import Outcome

_NAMED = 5


def headline(result: Mapping[str, Any]) -> Message:
    money = {"amount": abs(result["cost"]), "currency": result["currency"]}
    if result["cost"] < -0.005:
        cost = msg("The plan earns {amount:,.2f} {currency}", **money)
    else:
        cost = msg("The plan costs {amount:,.2f} {currency}", **money)
    if short := result["short"]:
        names: str | Message = ", ".join(short[:_NAMED])
        if len(short) > _NAMED:
            names = msg("{names} and {more} more", names=names, more=len(short) - _NAMED)
        return nmsg(
            "{cost}, but {names} leaves {kwh:,.2f} kWh short of its target.",
            "{cost}, but {count} vehicles leave short of their targets, by {kwh:,.2f} kWh in all: {names}.",
            len(short),
            cost=cost,
            names=names,
            kwh=result["shortfall_kwh"],
        )
    if result["saving"] < 0.005:
        return msg("{cost} and meets every target. It saves nothing against charging on arrival.", cost=cost)
    return msg(
        "{cost} and meets every target. It saves {saving:,.2f} {currency} against charging on arrival.",
        cost=cost,
        saving=result["saving"],
        currency=result["currency"],
    )


def advice(vehicle: Mapping[str, Any], unavoidable_kwh: float) -> Message:
    values = {"name": vehicle["name"], "soc": 100 * vehicle["final_soc"]}
    taken_kwh, given_kwh = vehicle["charged_kwh"], vehicle["discharged_kwh"]
    if short_kwh := vehicle["shortfall_kwh"]:
        if short_kwh <= unavoidable_kwh + 1e-3:
            cause = msg("it needs a longer stay or a stronger charger")
        elif unavoidable_kwh:
            cause = msg("it needs a longer stay or a stronger charger, and more of the site’s power")
        else:
            cause = msg("it needs a longer stay, or the site a higher limit")
        return msg("{name} leaves at {soc:.0f} %, {kwh:,.2f} kWh short: {cause}.", kwh=short_kwh, cause=cause, **values)
    if given_kwh >= 0.05:
        return msg(
            "{name} takes {taken:,.1f} kWh, gives back {given:,.1f} kWh and leaves at {soc:.0f} %.",
            taken=taken_kwh,
            given=given_kwh,
            **values,
        )
    if taken_kwh > 1e-3:
        return msg("{name} takes {taken:,.1f} kWh and leaves at {soc:.0f} %.", taken=taken_kwh, **values)
    return msg("{name} needs no charge and leaves at {soc:.0f} %.", **values)


def notes(result: Mapping[str, Any], outcome: Outcome) -> Iterator[Message]:
    depot, currency, other = outcome.schedule.depot, result["currency"], result["on_arrival"]
    if depot.sample:
        yield msg("This plan rests on made-up prices or sample records.")
    if not outcome.shortfall_proven:
        yield msg("The search stopped before it proved that the shortfall cannot be smaller or more evenly shared.")
    if not outcome.cost_proven:
        yield msg(
            "The search stopped before it proved this plan the cheapest. The plan keeps every limit, and the cheapest "
            "costs at most {gap:,.2f} {currency} less.",
            gap=result["gap"],
            currency=currency,
        )
    if depot.settings.site_limit_kw is None:
        yield msg("No site_limit_kw was given, so only the chargers limit the power.")
    if (missed_kwh := other["shortfall_kwh"]) > result["shortfall_kwh"] + 0.05:
        yield msg("Charging on arrival would miss the targets by {kwh:,.1f} kWh.", kwh=missed_kwh)
    if abs(kwh := other["extra_kwh"]) >= 0.05:
        yield msg(
            "The batteries leave with {difference} than after charging on arrival. The saving counts that difference "
            "at {price:,.3f} {currency} per kWh at the plug.",
            difference=msg("{kwh:,.1f} kWh more", kwh=kwh) if kwh > 0 else msg("{kwh:,.1f} kWh less", kwh=-kwh),
            price=other["extra_price"],
            currency=currency,
        )
    if depot.each("can_discharge").any():
        if depot.sell is None:
            yield msg("With no selling price nothing is exported, so a vehicle can discharge only into the others.")
        elif result["proven"] and outcome.schedule.discharged_kwh.sum() < 0.05:
            yield msg("No vehicle discharges: it would not pay once wear, losses and the targets are counted.")
