import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from simcore.engine.battery.circuit import Ladder, Zarc, cell_ladder, impedance_ohm, zarc_ladder
from tests.simcore.engine.examples import LFP, cell_with

BAND_HZ = np.geomspace(1e-3, 1, 250)


def test_impedance_runs_from_all_resistances_to_the_series_one():
    slow, corner, fast = impedance_ohm(LFP, [0, 1 / (2 * math.pi * 3.92), 1e9])

    assert slow == pytest.approx(0.00995 + 0.00845)
    assert corner == pytest.approx(0.00995 + 0.00845 * (0.5 - 0.5j))
    assert fast == pytest.approx(0.00995)


def test_an_exponent_of_one_is_a_single_rc_pair():
    assert cell_ladder(LFP) == Ladder(9.95 / 1000, (8.45 / 1000,), (3.92,))


@given(exponent=st.floats(0.3, 1), decade=st.floats(-4, 5))
def test_ladder_is_short_passive_and_within_two_percent(exponent, decade):
    element = Zarc(0.02, 10**decade, exponent)

    ladder = zarc_ladder(element)

    assert np.abs(ladder.impedance_ohm(BAND_HZ) / element.impedance_ohm(BAND_HZ) - 1).max() < 0.02
    assert ladder.impedance_ohm(0.0) == pytest.approx(0.02)
    assert len(ladder.branch_ohm) <= 12
    assert min(ladder.series_ohm, *ladder.branch_ohm, 1) >= 0


def test_two_elements_add_up_in_the_ladder():
    cell = cell_with(zarc1_exponent=0.6, zarc2_resistance_mohm=30, zarc2_exponent=0.8)

    assert cell_ladder(cell).impedance_ohm(BAND_HZ) == pytest.approx(impedance_ohm(cell, BAND_HZ), rel=0.02)
