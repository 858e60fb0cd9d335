"""Made-up depot scenarios, with times in hours from the start."""

from datetime import datetime, timedelta

START = "2026-03-10T18:00:00+01:00"


def at(hours):
    return (datetime.fromisoformat(START) + timedelta(hours=hours)).isoformat()


def van(name="a", arrive=0, leave=4, **changes):
    times = {key: time if isinstance(time, str) else at(time) for key, time in (("arrive", arrive), ("leave", leave))}
    return {"name": name, "usable_kwh": 50, "soc": 0.2, "target_soc": 0.6, "max_kw": 10, **times, **changes}


def depot(*vehicles, **changes):
    scenario = {"kind": "depot", "currency": "EUR", "start": START, "site_limit_kw": 100, "efficiency": 1}
    return scenario | {"buy_price": 0.2, "vehicles": list(vehicles or [van()]), **changes}


def dated(per_kwh, minutes):
    return {"edges": [at(index * minutes / 60) for index in range(len(per_kwh) + 1)], "per_kwh": per_kwh}
