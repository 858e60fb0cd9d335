import subprocess
import sys

import numpy as np
import pytest

from simcore.base.errors import InputError
from simcore.engine.charging.road.model import Vehicle
from simcore.engine.charging.road.trade import role
from simcore.engine.charging.road_settings import RoadSettings
from simcore.engine.soc.decisions import OUTPUTS, DecisionSettings, decide

KEYS = ("reach_floor", "buy_at", "sell_at")
THRESHOLDS = [(0.1, 0.7, 0.9), (0.2, 0.6, 0.78), (0, 0, 1), (0.5, 0.5, 0.51), (0.6, 0.3, 0.8), (0.9, 0.3, 0.5)]


def outputs(soc, previous=None, **settings):
    return [OUTPUTS[index] for index in decide(soc, 0, DecisionSettings(**settings), previous).output]


@pytest.mark.parametrize("thresholds", THRESHOLDS)
def test_without_hysteresis_the_decision_is_the_road_plans_role(thresholds):
    policy = dict(zip(KEYS, thresholds, strict=True))
    road = RoadSettings(**policy, target=1)
    beside = [*np.nextafter(thresholds, 2), *np.nextafter(thresholds, -1)]
    soc = np.random.default_rng(0).permutation([*thresholds, *beside, *np.linspace(0, 1, 101)] * 3)

    roles = [role(Vehicle("EV", 0, charge, 5, 40, 6000, 7, can_discharge=True), road) for charge in soc]

    assert outputs(soc, **policy, hysteresis=0) == roles


def test_the_thresholds_are_declared_as_in_road_plans_and_fold_into_one_group():
    declared = DecisionSettings.declared()

    assert [declared[key] for key in KEYS] == [RoadSettings.declared()[key] for key in KEYS]
    assert declared["hysteresis"].group == declared["buy_at"].group is not None


def test_selling_below_the_buying_threshold_is_refused():
    with pytest.raises(InputError, match="sell_at must be above buy_at"):
        DecisionSettings(sell_at=0.7)


@pytest.mark.parametrize(
    ("soc", "before", "during"),
    [
        ([0.101, 0.099, 0.119, 0.121], "buy", "park"),
        ([0.701, 0.7, 0.719, 0.721], "hold", "buy"),
        ([0.899, 0.9, 0.881, 0.879], "hold", "sell"),
    ],
)
def test_an_action_starts_at_its_threshold_and_ends_past_the_hysteresis(soc, before, during):
    assert outputs(soc, hysteresis=0.02) == [before, during, during, before]


@pytest.mark.parametrize("threshold", [0.1, 0.7, 0.9])
def test_noise_about_a_threshold_does_not_chatter(threshold):
    soc = threshold + np.linspace(-0.05, 0.05, 2000) + np.random.default_rng(0).uniform(-0.004, 0.004, 2000)

    def changes(soc, hysteresis):
        return np.count_nonzero(np.diff(decide(soc, 0, DecisionSettings(hysteresis=hysteresis)).output))

    assert changes(soc, 0) > 20
    assert changes(soc, 0.01) == changes(soc[::-1], 0.01) == 1


def test_wide_hysteresis_never_delays_the_opposite_trade():
    assert outputs([0.7, 0.74, 0.75, 0.71, 0.7], sell_at=0.75, hysteresis=0.2) == ["buy", "buy", "sell", "sell", "buy"]


@pytest.mark.parametrize("thresholds", THRESHOLDS)
@pytest.mark.parametrize("hysteresis", [0, 0.03, 0.2])
def test_batches_give_the_same_as_the_whole(thresholds, hysteresis):
    policy = dict(zip(KEYS, thresholds, strict=True), hysteresis=hysteresis)
    random = np.random.default_rng(1)
    soc = np.clip(0.5 + 0.5 * np.sin(np.arange(600) / 20) + random.normal(0, 0.04, 600), 0, 1)

    joined = []
    for batch in np.split(soc, np.sort(random.integers(0, 600, 200))):
        joined += outputs(batch, joined[-1] if joined else None, **policy)

    assert joined == outputs(soc, **policy)


def test_a_decision_is_uncertain_while_two_sigma_reach_over_a_threshold():
    soc = np.array([0.119, 0.121, 0.679, 0.681, 0.881, 0.921, 0.5, 0.5])
    sigma = np.array([0.01] * 7 + [0.11])

    assert decide(soc, sigma, DecisionSettings()).uncertain.tolist() == [1, 0, 0, 1, 1, 0, 0, 1]


def test_a_band_that_reaches_below_empty_casts_no_doubt():
    assert not decide([0.005], [0.01], DecisionSettings(reach_floor=0)).uncertain[0]


def test_importing_loads_no_slow_package():
    modules = ", ".join(f"simcore.engine.soc.{name}" for name in ("decisions", "formulas", "mld"))
    code = f"import sys, {modules}; print({{'numba', 'scipy', 'django'}} & set(sys.modules))"

    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
