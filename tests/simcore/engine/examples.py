"""Profiles and cells that the engine's tests share."""

import csv
import dataclasses
from pathlib import Path

import numpy as np

import fleet
from simcore.base.profile import PowerProfile
from simcore.engine.battery.cell import BUILT_IN_CELLS, DEFAULT_CELL
from simcore.engine.sizing.settings import SizingSettings
from simcore.engine.sizing.study import size_battery

LFP = BUILT_IN_CELLS[DEFAULT_CELL]


def cell_with(**parameters):
    return dataclasses.replace(LFP, name="Test cell", parameters=LFP.parameters.with_values(parameters))


def segments(*rows):
    """From (seconds, kW) pairs."""
    step_s, power_kw = np.array(rows, dtype=float).T
    return PowerProfile(step_s.copy(), power_kw.copy())


def haul_cycle(name):
    with (Path(fleet.__file__).parent / "data" / "reconstructed-haul-cycles.csv").open() as file:
        return segments(*((row["duration_s"], row["power_kw"]) for row in csv.DictReader(file) if row["cycle"] == name))


def resampled(profile, step_s):
    power_kw = np.repeat(profile.power_kw, np.round(profile.step_s / step_s).astype(int))
    return PowerProfile(np.full(len(power_kw), step_s), power_kw)


def telemetry(hours, seed, idle_noise_kw=5.0):
    """The mixed cycle at 1 Hz, with no two laps alike."""
    random, cycle, count = np.random.default_rng(seed), haul_cycle("mixed"), int(hours * 3600)
    laps = count // 1200 + 1
    seconds = (np.tile(cycle.step_s, laps) * random.uniform(0.7, 1.3, 12 * laps)).astype(int)
    power_kw = np.repeat(np.tile(cycle.power_kw, laps) * random.uniform(0.8, 1.2, 12 * laps), seconds)[:count]
    return PowerProfile(
        np.ones(count), power_kw * random.normal(1, 0.05, count) + random.normal(0, idle_noise_kw, count)
    )


def noise(seconds, mean_kw, spread_kw, seed):
    return PowerProfile(np.ones(seconds), np.random.default_rng(seed).normal(mean_kw, spread_kw, seconds))


def study(profile, cell=LFP, *, detail=False, **values):
    return size_battery(profile, cell, SizingSettings.parse(values), detail=detail)
