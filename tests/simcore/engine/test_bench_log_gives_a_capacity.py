import numpy as np
import pytest

from simcore.engine.nimh.bench import analyse_bench
from simcore.engine.nimh.bench_limits import BenchLimits
from tests.support.bench_logs import charge, cycle, discharge, joined, rest, stretch


def analyse(*stretches, cells=6, read_as=None):
    return analyse_bench(*joined(stretches, cells), read_as or cells, BenchLimits())


def remarks(result):
    return " ".join(map(str, result.remarks))


@pytest.mark.parametrize("cells", [6, 8, 12])
def test_a_plain_test(cells):
    result = analyse(*cycle(2.2), cells=cells)
    assert (result.capacity_ah, result.charged_ah) == pytest.approx((2.2, 2.5))
    assert (result.stop_reason, result.procedure, result.valid, result.remarks) == ("DV", "test", True, ())


@pytest.mark.parametrize(("end_v", "is_full"), [(0.9, True), (1.03, True), (1.035, False)])
def test_a_discharge_is_full_only_near_its_limit(end_v, is_full):
    result = analyse(charge(), rest(), discharge(2, end_v), rest())
    assert (result.valid, result.capacity_ah is not None) == (is_full, is_full)
    assert is_full or "cut short at 6.21 V" in str(result.invalid_reason)


def test_a_charge_cut_short_keeps_its_capacity_but_is_not_graded():
    result = analyse(stretch(1200, 3.0, {0: 1.3, 1200: 1.38}), rest(), discharge(0.9), rest())
    assert (result.capacity_ah, result.stop_reason, result.valid) == (pytest.approx(0.9), None, False)


def test_a_discharge_alone_counts_with_a_remark_and_a_charge_alone_does_not():
    result = analyse(discharge(3), rest())
    assert result.valid
    assert "no charge before" in remarks(result)
    assert "no discharge" in str(analyse(charge()).invalid_reason)


def test_exercise_lists_its_cycles_but_not_the_emptying_before_them():
    result = analyse(discharge(1), rest(), *cycle(4.2), *cycle(4.0), *cycle(3.9))
    assert (result.procedure, result.cycles) == ("exercise", pytest.approx((4.2, 4.0, 3.9)))


@pytest.mark.parametrize("pause", [[], [rest(cell_v=1.18)]])
def test_the_slow_discharge_of_reconditioning_is_no_cycle(pause):
    slow = stretch(2000, -0.65, {0: 1.15, 1999: 0.4})
    result = analyse(charge(), rest(), discharge(3.7), *pause, slow, rest(), *cycle(3.8))
    assert (result.procedure, result.cycles) == ("reconditioning", pytest.approx((3.7, 3.8)))


def test_a_paused_discharge_is_added_up():
    result = analyse(charge(), rest(), discharge(2, 1.2), rest(), discharge(1, start_v=1.2), rest())
    assert result.capacity_ah == pytest.approx(3)
    assert "paused" in remarks(result)


def test_a_later_discharge_cut_short_leaves_the_last_full_one():
    result = analyse(*cycle(3), charge(), rest(), discharge(1, 1.2))
    assert (result.valid, result.capacity_ah) == (True, pytest.approx(3))
    assert "cut short" in remarks(result)


def test_a_cold_bulbs_inrush_does_not_end_the_discharge():
    assert analyse(charge(), rest(), stretch(1, -60.0, 0.9), discharge(3), rest()).cycles == pytest.approx(
        (3 + 1 / 60,)
    )


def test_a_chargers_pauses_to_measure_do_not_restart_its_hold_off():
    parts = [piece for part in np.array_split(charge(), 50, axis=1) for piece in (part, rest(3))]
    assert analyse(*parts, discharge(2), rest()).stop_reason == "DV"


@pytest.mark.parametrize("seed", range(5))
def test_a_current_sensors_noise_makes_no_cycles(seed):
    time_s, current_a, *others = joined(cycle(2.2))
    noisy_a = current_a + np.random.default_rng(seed).normal(0, 0.1, len(time_s))
    result = analyse_bench(time_s, noisy_a, *others, 6, BenchLimits())
    assert (result.cycles, result.stop_reason, result.remarks) == (pytest.approx((2.2,), abs=0.01), "DV", ())


@pytest.mark.parametrize(("cells", "read_as"), [(8, 6), (6, 8), (12, 6)])
def test_the_wrong_number_of_cells_is_noticed(cells, read_as):
    assert "number of cells" in str(analyse(*cycle(3), cells=cells, read_as=read_as).invalid_reason)
