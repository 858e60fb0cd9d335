import numpy as np
import pytest

from simcore.engine.nimh.block_ranking import rank_blocks
from tests.support.block_logs import GEN4_CELLS, drive

CELLS = [12] * 14


def remarks(ranking):
    return " ".join(map(str, ranking.remarks))


@pytest.mark.parametrize("cells", [CELLS, GEN4_CELLS, [16] * 15])
def test_any_weak_block_comes_first_with_its_true_extra_resistance(cells):
    for weak in range(1, len(cells) + 1):
        ranking = rank_blocks(*drive(cells, {weak: 0.3}, seed=weak), cells)
        assert (ranking.weakest_blocks[0], ranking.standing_out) == (weak, (weak,))
        assert ranking.sag_mohm[weak - 1] == pytest.approx(0.3, abs=0.04)
        assert sorted(ranking.weakest_blocks) == list(range(1, len(cells) + 1))


@pytest.mark.parametrize("cells", [CELLS, GEN4_CELLS])
def test_a_sound_pack_draws_no_remark(cells):
    for seed in range(30):
        ranking = rank_blocks(*drive(cells, seed=seed), cells)
        assert (ranking.standing_out, ranking.remarks, ranking.conclusive) == ((), (), True)


def test_a_small_block_is_not_outranked_by_a_large_one_for_its_size():
    assert rank_blocks(*drive(GEN4_CELLS, {1: 0.4, 4: 0.3}), GEN4_CELLS).weakest_blocks[:2] == (1, 4)


def test_the_spread_is_the_mean_of_highest_minus_lowest():
    ranking = rank_blocks(np.array([[15.0, 15.2, 15.1], [14.0, 14.1, 14.4]]), np.array([0.0, 50.0]), [12] * 3)
    assert (ranking.mean_spread_v, ranking.scaled_spread_v) == pytest.approx((0.3, 0.3))


def test_one_wild_sample_condemns_no_block():
    voltage_v, current_a = drive()
    voltage_v[current_a.argmax(), 4] -= 9
    assert rank_blocks(voltage_v, current_a, CELLS).standing_out == ()


def test_a_dead_cell_is_remarked_on_though_it_does_not_sag():
    voltage_v, current_a = drive(extra_mohm={9: 0.3})
    voltage_v[:, 2] -= 1.2
    ranking = rank_blocks(voltage_v, current_a, CELLS)
    assert ranking.weakest_blocks[0] == 9
    assert "Block 3 stays 1.2 V under" in remarks(ranking)
    assert "like a failed pack" in remarks(ranking)


def test_only_neighbours_that_mirror_each_other_point_to_the_link():
    assert "Blocks 5 and 6 deviate" in remarks(rank_blocks(*drive(extra_mohm={5: -0.2, 6: 0.2}), CELLS))
    assert remarks(rank_blocks(*drive(extra_mohm={4: -0.2, 6: 0.2}), CELLS)) == ""


def test_a_steady_current_or_a_few_samples_settle_nothing():
    idling = rank_blocks(*drive(extra_mohm={3: 1}, swing_a=1), CELLS)
    assert (idling.conclusive, idling.standing_out) == (False, ())
    assert "varies too little" in remarks(idling)
    assert rank_blocks(*drive(swing_a=0), CELLS).weakest_blocks == ()
    assert "too short" in remarks(rank_blocks(*drive(rows=1), CELLS))


def test_a_layout_of_the_wrong_shape_is_remarked_on():
    assert "do not fit" in remarks(rank_blocks(*drive([12] * 9), GEN4_CELLS))
