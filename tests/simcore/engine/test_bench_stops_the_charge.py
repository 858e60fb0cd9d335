import numpy as np
import pytest

from simcore.base.errors import InputError
from simcore.engine.nimh.bench_limits import BenchLimits
from simcore.engine.nimh.bench_stop import ChargeWatch
from tests.support.bench_logs import joined, stretch

PEAK_AT_3000 = {0: 1.32, 3000: 1.45, 4000: 1.42}  # 5 mV a cell down by 3167 s


def first_stop(samples, cells=6, **limits):
    watch = ChargeWatch(BenchLimits(**limits), cells)
    return next(((watch.reason, sample[0]) for sample in zip(*samples, strict=True) if watch.add(*sample)), None)


@pytest.mark.parametrize("cells", [6, 8, 12])
@pytest.mark.parametrize(
    ("cell_v", "temperature_c", "reason", "at_s"),
    [
        ({0: 1.3, 2000: 1.5, 3000: 1.6}, 25, "VL", 2000),
        (PEAK_AT_3000, 25, "DV", 3167 + 15 + 9),  # the mean lags by half its window, and rounds the peak off
        (1.4, {0: 25, 1500: 40}, "TL", 1500),
        (1.4, 25, "CL", 3.25 * 3600),
    ],
)
def test_each_rule_stops_the_charge_on_time_whatever_the_cells(cells, cell_v, temperature_c, reason, at_s):
    samples = joined([stretch(12_000, 3.0, cell_v, temperature_c)], cells)
    assert first_stop(samples, cells) == (reason, pytest.approx(at_s, abs=3))


@pytest.mark.parametrize("seed", range(8))
def test_noise_and_coarse_steps_neither_stop_it_early_nor_hide_the_fall(seed):
    time_s, current_a, voltage_v, temperature_c = joined([stretch(4000, 3.0, PEAK_AT_3000)])
    read_v = ((voltage_v + np.random.default_rng(seed).normal(0, 0.015, len(time_s))) / 0.024).round() * 0.024
    reason, at_s = first_stop((time_s, current_a, read_v, temperature_c))
    assert reason == "DV"
    assert 3100 < at_s < 3300
    assert first_stop((time_s, current_a, read_v, temperature_c), fall_filter_s=1)[1] < 1000


def test_a_false_early_peak_is_ignored_and_so_is_its_height():
    samples = joined([stretch(4000, 3.0, {0: 1.35, 100: 1.48, 290: 1.37, 3000: 1.45, 4000: 1.42})])
    assert first_stop(samples)[1] > 3100
    assert first_stop(samples, fall_hold_off_s=0)[1] < 200


def test_the_hold_off_never_delays_the_safety_limits():
    assert first_stop(joined([stretch(100, 3.0, 1.55)])) == ("VL", 0)
    assert first_stop(joined([stretch(100, 3.0, 1.4, 41)])) == ("TL", 0)


def test_limits_that_contradict_each_other_are_refused():
    with pytest.raises(InputError, match="cool down"):
        BenchLimits(cool_down_c=45)
