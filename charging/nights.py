"""The stays that a depot's form starts with. Times are moved on the local clock, so 18:00 stays 18:00 on any night."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime, time, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from django.utils import timezone

from charging.depot_scenario import zone_of
from charging.models import Depot, Plan, Roster

Stay = dict[str, Any]
DAY = timedelta(days=1)
USUAL = {"arrive": "18:00", "leave": "07:00", "target_soc": 0.8}


def fresh(depot: Depot) -> list[Stay]:
    return placed([USUAL], zone_of(depot))


def from_roster(roster: Roster) -> list[Stay]:
    assert roster.upload.summary
    return placed(roster.upload.summary["stays"], zone_of(roster.depot))


def repeated(plan: Plan, zone: ZoneInfo) -> list[Stay]:
    """On the next night, with the present name and state of charge of each vehicle on record."""
    now = {vehicle.pk: {"name": vehicle.name, "soc": vehicle.soc} for vehicle in plan.vehicles.all()}
    stays = [
        stay | now.get(stay.get("id"), {}) | {key: _wall(stay[key], zone) for key in ("arrive", "leave")}
        for stay in plan.scenario["vehicles"]
    ]
    first = min(stay["arrive"] for stay in stays).date()
    return _not_over(_moved(stays, max(DAY, timezone.localdate(timezone=zone) - first)), zone)


def placed(stays: Sequence[Mapping[str, Any]], zone: ZoneInfo) -> list[Stay]:
    """Dates stay as they are. Times of day go on the coming night, and a vehicle leaves when its time next comes."""
    opening = _opening([time.fromisoformat(stay["arrive"]) for stay in stays if "T" not in stay["arrive"]])
    dated = [_local(stay["arrive"], zone).date() for stay in stays if "T" in stay["arrive"]]
    start = datetime.combine(min(dated, default=timezone.localdate(timezone=zone)), opening)
    result = []
    for stay in stays:
        arrive = _at_or_after(stay["arrive"], start, zone)
        leave = _at_or_after(stay["leave"], arrive.replace(tzinfo=None) + timedelta(minutes=1), zone)
        result.append({**stay, "arrive": arrive, "leave": leave})
    return result if any("T" in stay["arrive"] + stay["leave"] for stay in stays) else _not_over(result, zone)


def _opening(arrivals: Sequence[time]) -> time:
    """The arrival after the longest lull, so that 01:00 comes after 22:00."""
    moments = sorted({datetime.combine(date.min, arrival) for arrival in arrivals})
    lulls = {moment: (moment - moments[at - 1]) % DAY for at, moment in enumerate(moments)}
    return max(lulls, key=lulls.__getitem__).time() if lulls else time()


def _at_or_after(text: str, earliest: datetime, zone: ZoneInfo) -> datetime:
    if "T" in text:
        return _local(text, zone)
    moment = datetime.combine(earliest.date(), time.fromisoformat(text))
    return moment if moment >= earliest else moment + DAY


def _local(text: str, zone: ZoneInfo) -> datetime:
    """With the zone only if the text has an offset, which settles an hour that comes twice."""
    moment = datetime.fromisoformat(text)
    return moment.astimezone(zone) if moment.tzinfo else moment


def _wall(text: str, zone: ZoneInfo) -> datetime:
    return _local(text, zone).replace(tzinfo=None)


def _moved(stays: Sequence[Stay], days: timedelta) -> list[Stay]:
    return [stay | {key: stay[key] + days for key in ("arrive", "leave")} for stay in stays]


def _not_over(stays: list[Stay], zone: ZoneInfo) -> list[Stay]:
    over = max(stay["leave"] for stay in stays) <= timezone.localtime(timezone=zone).replace(tzinfo=None)
    return _moved(stays, DAY) if over else stays
