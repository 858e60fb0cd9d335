import json
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from ocpp.messages import MessageType, get_validator

from simcore.base.errors import InputError
from simcore.engine.charging.exports import VERSIONS, charging_profiles, schedule_rows, versions_for
from simcore.engine.charging.planner import make_plan

START = datetime(2026, 10, 24, 17, tzinfo=UTC)  # the clocks go back on this night
MINUTES = 14 * 60


def at(minutes):
    return (START + timedelta(minutes=int(minutes))).isoformat()


def night(seed, discharge=False):
    rng = np.random.default_rng(seed)
    buy = rng.uniform(0.02, 0.6, MINUTES // 15)
    vehicles = [
        {
            "name": f"van {number}",
            "arrive": at(rng.integers(0, 200)),
            "leave": at(rng.integers(600, MINUTES)),
            "soc": rng.uniform(0.25, 0.6),
            "target_soc": rng.uniform(0.7, 0.9),
            "usable_kwh": rng.uniform(30, 70),
            "max_kw": rng.uniform(7, 11),
            "can_discharge": discharge,
            "wear_per_kwh": 0.01,
        }
        for number in range(4)
    ]
    return {
        "kind": "depot",
        "timezone": "Europe/Lisbon",
        "start": at(0),
        "step_minutes": 15,
        "max_soc": 0.95,
        "site_limit_kw": rng.uniform(16, 22),
        "demand_charge_per_kw": 0.1 * (seed % 2),
        "buy_price": buy.tolist(),
        **({"sell_price": (0.9 * buy).tolist()} if discharge and seed % 3 else {}),
        "vehicles": vehicles,
    }


def replayed_w(payload):
    """What a charger that follows the profile draws in each minute of the night."""
    if "csChargingProfiles" in payload:
        schedule = payload["csChargingProfiles"]["chargingSchedule"]
    else:
        (schedule,) = payload["chargingProfile"]["chargingSchedule"]
    first = int((datetime.fromisoformat(schedule["startSchedule"]) - START).total_seconds()) // 60
    watts = np.zeros(MINUTES, dtype=int)
    for period in schedule["chargingSchedulePeriod"]:
        power_w = period.get("setpoint", period["limit"])
        assert isinstance(power_w, int)
        watts[first + period["startPeriod"] // 60 : first + schedule["duration"] // 60] = power_w
    return watts


@pytest.mark.parametrize("discharge", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_valid_profiles_keep_every_limit_and_reach_the_targets(seed, discharge):
    scenario = night(seed, discharge)
    result = make_plan(scenario)
    assert result["shortfall_kwh"] < 1e-6
    for version in versions_for(result):
        payloads = [request["payload"] for request in json.loads(json.dumps(charging_profiles(result, version)))]
        for payload in payloads:
            get_validator(MessageType.Call, "SetChargingProfile", VERSIONS[version]).validate(payload)
        watts = np.array([replayed_w(payload) for payload in payloads])
        assert np.abs(watts.sum(axis=0)).max() <= 1000 * scenario["site_limit_kw"]
        assert "sell_price" in scenario or watts.sum(axis=0).min() >= 0
        for vehicle, own_w in zip(scenario["vehicles"], watts, strict=True):
            stored_kwh = np.cumsum(np.where(own_w > 0, own_w * 0.92, own_w / 0.92)) / 60_000
            soc = vehicle["soc"] + stored_kwh / vehicle["usable_kwh"]
            assert np.abs(own_w).max() <= 1000 * vehicle["max_kw"]
            assert soc[-1] >= vehicle["target_soc"] - 1e-7
            assert 0.2 - 1e-4 <= soc.min() <= soc.max() <= 0.95 + 1e-4


def test_three_vehicles_take_turns_at_the_odd_watts_of_a_full_connection():
    stay = {"arrive": at(0), "leave": at(720), "max_kw": 11, "interval_kw": [11 / 3] * 12}
    result = {
        "intervals": {"edges": [at(60 * hour) for hour in range(13)]},
        "site_limit_kw": 11,
        "efficiency": 0.9,
        "vehicles": [{"name": name, **stay} for name in "abc"],
    }
    watts = np.array([replayed_w(request["payload"]) for request in charging_profiles(result, "ocpp16")])
    assert watts.sum(axis=0).max() == 11_000
    assert (watts.sum(axis=1) / 60).tolist() == [44_000] * 3


@pytest.mark.parametrize("version", ["ocpp16", "ocpp201"])
def test_older_versions_refuse_a_plan_that_discharges(version):
    result = make_plan(night(1, discharge=True))
    assert versions_for(result) == ["ocpp21"]
    with pytest.raises(InputError, match="discharges"):
        charging_profiles(result, version)


def test_the_table_covers_each_stay_and_holds_its_energy():
    scenario = night(0)
    heading, *rows = schedule_rows(make_plan(scenario))
    assert heading == ["vehicle", "start", "end", "power_w", "energy_kwh"]
    for vehicle in scenario["vehicles"]:
        own = [row for row in rows if row[0] == vehicle["name"]]
        assert datetime.fromisoformat(own[0][1]) == datetime.fromisoformat(vehicle["arrive"])
        assert [row[2] for row in own] == [*(row[1] for row in own[1:]), vehicle["leave"]]
        needed_kwh = (vehicle["target_soc"] - vehicle["soc"]) * vehicle["usable_kwh"] / 0.92
        assert sum(row[4] for row in own) == pytest.approx(needed_kwh, abs=0.003)
