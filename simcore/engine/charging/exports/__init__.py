"""A finished depot plan, for spreadsheets and for chargers. Everything here is a pure function of its result."""

from simcore.engine.charging.exports.ocpp import VERSIONS, charging_profiles, versions_for
from simcore.engine.charging.exports.schedules import schedule_rows

__all__ = ["VERSIONS", "charging_profiles", "schedule_rows", "versions_for"]
