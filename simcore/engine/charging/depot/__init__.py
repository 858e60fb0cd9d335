"""A depot's schedule: each vehicle's power over its stay, behind one meter."""

from simcore.engine.charging.depot.scenario import check

__all__ = ["check"]
