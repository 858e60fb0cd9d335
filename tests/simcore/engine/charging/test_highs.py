import math
import os

import pytest

from simcore.engine.charging import highs

KNAPSACK = [-1, -1], [([[2, 3]], 0, 6)], (0, 2)


def test_whole_numbers_are_kept_whole_and_bounded():
    assert highs.solve(*KNAPSACK, time_limit_s=5).bound == pytest.approx(-8 / 3)
    whole = highs.solve(*KNAPSACK, [1, 1], time_limit_s=5)
    assert (whole.objective, whole.bound, whole.status) == (pytest.approx(-2), pytest.approx(-2), "optimal")


def test_no_time_and_no_solution_are_told_apart():
    assert highs.solve(*KNAPSACK, time_limit_s=0) == highs.Solution(None, math.inf, -math.inf, "time_limit")
    assert highs.solve([1], [([[1]], 3, 4)], (0, 1), time_limit_s=5).status == "infeasible"


def test_what_the_solver_prints_never_reaches_standard_output(monkeypatch, capfd):
    from scipy.optimize import milp

    def noisy(*args, **options):
        os.write(1, b"noise")
        return milp(*args, **options)

    monkeypatch.setattr("scipy.optimize.milp", noisy)
    highs.solve(*KNAPSACK, time_limit_s=5)
    os.write(1, b"ours")
    assert capfd.readouterr().out == "ours"
