"""The cycles were reconstructed from these tables, so this checks the implementation and not the model."""

import csv

import pytest

from simcore.engine.sizing.settings import PRESETS
from tests.simcore.engine.examples import haul_cycle, study

FIT = 0.02  # how closely the reconstructed cycles give the published energy


@pytest.mark.parametrize("cycle", ["uphill", "downhill", "mixed"])
def test_the_reference_preset_gives_the_published_rows(shared_data, cycle):
    with (shared_data / "haul-cycles" / "published.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row.pop("cycle") == cycle]
    assert len(rows) >= 12

    for row in ({key: float(value) for key, value in row.items()} for row in rows):
        values = {**PRESETS["reference"], "cells": row["cells"], "energy_price": row["energy_price"]}
        pack = study(haul_cycle(cycle), **values).best

        assert pack.baseline_cost == pytest.approx(row["baseline_cost"], rel=0.002)
        assert pack.investment == pytest.approx(row["initial_cost"])
        assert pack.energy_value == pytest.approx(row["energy_value"], rel=FIT)
        assert pack.replacements == row["replacements"]
        # The published totals add the residual value where they should subtract it.
        total = pack.total_cost + 2 * pack.residual_value
        assert total == pytest.approx(row["published_total"], abs=FIT * row["energy_value"])
