"""A schedule as the JSON that is stored, printed, drawn and exported."""

from dataclasses import asdict
from typing import Any

import numpy as np

from simcore.engine.arrays import Floats
from simcore.engine.charging.depot import wording
from simcore.engine.charging.depot.schedule import Schedule
from simcore.engine.charging.depot.search import Outcome


def describe(outcome: Outcome, on_arrival: Schedule) -> dict[str, Any]:
    schedule = outcome.schedule
    depot, grid = schedule.depot, schedule.grid
    vehicles = _vehicles(schedule)
    short = [vehicle["name"] for vehicle in vehicles if vehicle["shortfall_kwh"]]
    comparison = _comparison(schedule, on_arrival)
    result = {
        "currency": depot.currency,
        "sample": depot.sample,
        **_totals(schedule),
        "gap": _tidy(outcome.gap),
        "traded": _tidy(schedule.traded),
        "proven": outcome.cost_proven and outcome.shortfall_proven,
        "saving": _tidy(on_arrival.cost + comparison["extra_cost"] - schedule.cost),
        "short": short,
        "site_limit_kw": depot.limit_kw,
        "efficiency": depot.settings.efficiency,
        "start": depot.moment(depot.start_s),
        "step_minutes": depot.settings.step_minutes,
        "settings": depot.settings.to_json(),
        "intervals": {
            "edges": [depot.moment(edge_s) for edge_s in grid.edges_s],
            "site_kw": _listed(schedule.site_kw),
            "buy_price": [None if np.isnan(price) else float(price) for price in grid.buy],
            "sell_price": [None if np.isnan(price) else float(price) for price in grid.sell],
        },
        "on_arrival": comparison,
        "vehicles": vehicles,
    }
    return result | {
        "headline": wording.headline(result).to_json(),
        "notes": [note.to_json() for note in wording.notes(result, outcome)],
        "summary": {key: result[key] for key in ("currency", "cost", "saving")}
        | {"vehicles": len(vehicles), "short": len(short)},
    }


def _totals(schedule: Schedule) -> dict[str, Any]:
    return {
        "cost": _tidy(schedule.cost),
        "costs": {part: _tidy(cost) for part, cost in schedule.costs.items()},
        "peak_kw": _tidy(schedule.peak_kw),
        "shortfall_kwh": _tidy(_shortfalls_kwh(schedule).sum()),
        "bought_kwh": _tidy(schedule.bought_kwh.sum()),
        "sold_kwh": _tidy(schedule.sold_kwh.sum()),
        "stored_kwh": _tidy(schedule.stored_kwh.sum()),
    }


def _comparison(schedule: Schedule, on_arrival: Schedule) -> dict[str, Any]:
    """Where the two leave different energy in the batteries, the difference is priced, so that neither wins by it."""
    grid, bought_kwh = schedule.grid, on_arrival.bought_kwh
    weights = bought_kwh if bought_kwh.any() else grid.hours * grid.plugged.any(axis=0)
    price = max(0.0, float(np.average(np.nan_to_num(grid.buy), weights=weights)))
    extra_kwh = round(float(schedule.stored_kwh.sum() - on_arrival.stored_kwh.sum()), 3)
    return _totals(on_arrival) | {
        "site_kw": _listed(on_arrival.site_kw),
        "extra_kwh": extra_kwh,
        "extra_price": _tidy(price),
        "extra_cost": _tidy(price * extra_kwh / schedule.depot.settings.efficiency),
    }


def _vehicles(schedule: Schedule) -> list[dict[str, Any]]:
    depot = schedule.depot
    columns = {
        "final_soc": np.clip(schedule.final_soc, 0, 1),
        "shortfall_kwh": _shortfalls_kwh(schedule),
        "charged_kwh": schedule.charged_kwh,
        "discharged_kwh": schedule.discharged_kwh,
    }
    described = []
    for row, vehicle in enumerate(depot.vehicles):
        entry = asdict(vehicle) | {key: _tidy(column[row]) for key, column in columns.items()}
        entry["arrive"], entry["leave"] = depot.moment(entry.pop("arrive_s")), depot.moment(entry.pop("leave_s"))
        entry["interval_kw"] = _listed(schedule.kw[row])
        entry["power_kw"] = _listed(schedule.step_means_kw(schedule.kw[row] * schedule.grid.hours))
        unavoidable_kwh = vehicle.unavoidable_shortfall_kwh(depot.settings.efficiency)
        described.append(entry | {"advice": wording.advice(entry, unavoidable_kwh).to_json()})
    return described


def _shortfalls_kwh(schedule: Schedule) -> Floats:
    """Under a watt-hour is the solver's rounding."""
    return schedule.shortfall_kwh * (schedule.shortfall_kwh >= 1e-3)


def _tidy(value: float) -> float:
    return round(float(value), 7) + 0.0  # adding zero turns -0.0 into 0.0


def _listed(values: Floats) -> list[float]:
    return (values.round(7) + 0.0).tolist()
