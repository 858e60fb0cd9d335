"""`SetChargingProfile` requests, one for each stay.

They are default profiles, valid for the stay alone, since a transaction has no id until its vehicle plugs in.
"""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from typing import Any

from simcore.base.errors import InputError
from simcore.base.messages import msg
from simcore.engine.charging.exports.schedules import Period, schedules
from simcore.engine.charging.exports.watts import NOISE_W

VERSIONS = {"ocpp16": "1.6", "ocpp201": "2.0.1", "ocpp21": "2.1"}
CONNECTOR = 1  # a plan does not know where each vehicle is plugged in
MOST_PERIODS = 1024  # from version 2.0.1 on


def versions_for(result: Mapping[str, Any]) -> list[str]:
    """The keys of the versions that can express this plan."""
    discharges = any(1000 * power_kw <= -NOISE_W for item in result["vehicles"] for power_kw in item["interval_kw"])
    return ["ocpp21"] if discharges else list(VERSIONS)


def charging_profiles(result: Mapping[str, Any], version: str) -> list[dict[str, Any]]:
    if version not in versions_for(result):
        text = msg(
            "This plan discharges vehicles, which OCPP {version} cannot express. Export it as OCPP 2.1, or plan again "
            "without discharge.",
            version=VERSIONS[version],
        )
        raise InputError(text)
    requests = []
    for number, (name, periods) in enumerate(schedules(result), start=1):
        if version != "ocpp16" and len(periods) > MOST_PERIODS:
            text = msg(
                "“{name}” changes power more than {most} times, which OCPP cannot hold. Plan with longer steps.",
                name=name,
                most=MOST_PERIODS,
            )
            raise InputError(text)
        requests.append(
            {"vehicle": name, "action": "SetChargingProfile", "payload": _payload(number, periods, version)}
        )
    return requests


def _payload(number: int, periods: Sequence[Period], version: str) -> dict[str, Any]:
    start_s, end_s = periods[0].start_s, periods[-1].end_s
    both_ways = any(period.power_w < 0 for period in periods)
    schedule = {
        "startSchedule": _moment(start_s),
        "duration": end_s - start_s,
        "chargingRateUnit": "W",
        "chargingSchedulePeriod": [
            {"startPeriod": period.start_s - start_s, **_power(period.power_w, both_ways)} for period in periods
        ],
    }
    profile = {
        "stackLevel": 0,
        "chargingProfilePurpose": "TxDefaultProfile",
        "chargingProfileKind": "Absolute",
        "validFrom": _moment(start_s),
        "validTo": _moment(end_s),
    }
    if version == "ocpp16":
        profile |= {"chargingProfileId": number, "chargingSchedule": schedule}
        return {"connectorId": CONNECTOR, "csChargingProfiles": profile}
    profile |= {"id": number, "chargingSchedule": [{"id": number, **schedule}]}
    return {"evseId": CONNECTOR, "chargingProfile": profile}


def _power(power_w: int, both_ways: bool) -> dict[str, Any]:
    """A limit only permits a discharge. It takes a setpoint to ask for one."""
    if not both_ways:
        return {"limit": power_w}
    limits = {"limit": max(power_w, 0), "dischargeLimit": min(power_w, 0)}
    return {"operationMode": "CentralSetpoint", "setpoint": power_w, **limits}


def _moment(time_s: int) -> str:
    return f"{datetime.fromtimestamp(time_s, UTC):%Y-%m-%dT%H:%M:%SZ}"
