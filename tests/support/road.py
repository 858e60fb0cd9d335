from datetime import datetime, timedelta

from simcore.base.plain import plain
from simcore.engine.charging.planner import make_plan


def car(soc=0.6, model="Hyundai Kona", **more):
    return {"name": "car", "model": model, "soc": soc, "position_km": 0} | more


def stop(km=5, **more):
    return {"name": f"km{km}", "position_km": km, "points": 4, "buy_price": 0.25, "sell_price": 0.2} | more


def scenario(vehicles=None, stations=None, **more):
    return {
        "kind": "advise",
        "currency": "EUR",
        "vehicles": vehicles or [car()],
        "stations": stations or [stop()],
    } | more


def series(start, per_kwh, minutes=60):
    edges = [datetime.fromisoformat(start) + timedelta(minutes=minutes * step) for step in range(len(per_kwh) + 1)]
    return {"edges": [edge.isoformat() for edge in edges], "per_kwh": per_kwh}


def advise(*parts, **more):
    return plain(make_plan(scenario(*parts, **more)))


def advice_for(vehicle, *stations, **more):
    return advise([vehicle], list(stations), **more)["vehicles"][0]
