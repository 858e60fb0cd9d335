import pytest

from tests.simcore.engine.examples import haul_cycle, study


def test_sweep_tries_every_buildable_pack_and_picks_the_cheapest():
    result = study(haul_cycle("uphill"))

    assert [pack.cells for pack in result.candidates] == list(range(390, 41_000, 390))
    assert result.best.total_cost == min(pack.total_cost for pack in result.candidates)
    assert result.to_json()["search"] is None


def test_bayes_comes_close_to_the_sweep_in_24_different_evaluations():
    swept, searched = study(haul_cycle("uphill")), study(haul_cycle("uphill"), method="bayes")

    tried = [evaluation["cells"] for evaluation in searched.to_json()["search"]["evaluations"]]
    assert len(tried) == len(set(tried)) == 24
    assert sorted(tried) == [pack.cells for pack in searched.candidates]
    assert searched.best.saving_percent == pytest.approx(swept.best.saving_percent, abs=0.05)


def test_bayes_tries_all_packs_when_few_fit():
    assert [pack.cells for pack in study(haul_cycle("uphill"), method="bayes", max_cells=800).search] == [390, 780]


@pytest.mark.parametrize(("cells", "strings"), [(585, 1.5), (78_000, 200)])
def test_a_given_size_is_evaluated_even_if_it_cannot_be_built(cells, strings):
    (pack,) = study(haul_cycle("uphill"), cells=cells, method="bayes").candidates

    assert (pack.cells, pack.parallel_cells, pack.buildable) == (cells, strings, False)


@pytest.mark.parametrize(
    ("cycle", "values", "limited"),
    [
        ("downhill", {}, True),
        ("uphill", {}, False),
        ("downhill", {"cells": 40_950}, False),
        ("downhill", {"max_cells": 390, "energy_price": 0.01}, False),
    ],
)
def test_space_is_the_limit_when_a_search_ends_at_a_paying_pack_near_the_largest(cycle, values, limited):
    assert study(haul_cycle(cycle), **values).space_limited is limited
