import random
from fractions import Fraction
from statistics import median

import pytest

from simcore.engine.nimh import wording
from simcore.engine.nimh.advice import Case, Spare, advise
from simcore.engine.nimh.codes import read_codes
from simcore.engine.nimh.grading import Thresholds, grade
from simcore.engine.nimh.layouts import LAYOUTS


def advice(codes="", capacities=(), stock=(), layout="prius-gen3", **more):
    spares = [Spare(f"S{index}", LAYOUTS[layout].module_type.key, ah) for index, ah in enumerate(stock)]
    return advise(Case(LAYOUTS[layout], read_codes(codes), dict(capacities), spares, **more))


def remarks(result):
    return " ".join(map(str, wording.remarks(result)))


def plain_rules(layout, block, held, stock):
    """The rules for a weak code, in exact fractions."""
    nominal, everything = Fraction(13, 2), range(1, layout.modules + 1)
    named = [p for p in everything if layout.block_of(p) == block]
    pool = [held[p] for p in held if p not in named]
    if set(named or everything) - set(held) or len(pool) < 2 or (median(pool) <= nominal * 2 / 5 and len(pool) < 6):
        return "test-modules", {}
    reference = median(pool)
    bad = sorted(p for p in held if held[p] <= max(nominal * 2 / 5, reference * 2 / 3))
    if reference <= nominal * 2 / 5 or 3 * len(bad) > layout.modules:
        return "replace-pack", {}
    fit = [ah for ah in stock if ah >= max(reference * 19 / 20, nominal * 47 / 100)]
    fit.sort(key=lambda ah: abs(ah - reference))
    return "replace-modules" if bad else "cause-not-found", dict(zip(bad, map(float, fit), strict=False))


def test_it_agrees_with_the_rules_in_exact_fractions():
    verdicts = set()
    for seed in range(400):
        dice = random.Random(seed)
        layout = dice.choice(list(LAYOUTS.values()))
        block, typical, spread = dice.choice([None, 1, 3, 9]), dice.randint(45, 110), dice.choice([5, 25, 45])
        share = dice.choice([0.3, 0.9, 1, 1])
        held = {p: Fraction(typical + dice.randint(-spread, 5), 20) for p in layout.positions if dice.random() < share}
        stock = [Fraction(dice.randint(50, 120), 20) for _ in range(4)]
        floats = {position: float(ah) for position, ah in held.items()}
        result = advice(f"P{3010 + block}" if block else "P0A80", floats, map(float, stock), layout.key)
        swaps = {position: spare.capacity_ah for position, spare in result.swaps.items()}
        assert (result.verdict, swaps) == plain_rules(layout, block, held, stock), seed
        verdicts.add(result.verdict)
    assert len(verdicts) == 4


@pytest.mark.parametrize(
    ("capacity_ah", "reference_ah", "expected"),
    [
        (2.6, None, "replace"),
        (2.61, None, "watch"),
        (3.055, None, "good"),
        (4, 6, "replace"),
        (4.49, 6, "watch"),
        (4.5, 6, "good"),
    ],
)
def test_a_capacity_on_a_limit_falls_on_the_stated_side(capacity_ah, reference_ah, expected):
    assert grade(capacity_ah, 6.5, reference_ah, Thresholds())[0] == expected


@pytest.mark.parametrize(
    ("codes", "verdict"),
    [
        ("P3023 P3030 P3009", "safety-stop"),
        ("P3023 P3030", "fix-other-first"),
        ("P3000", "fix-other-first"),
        ("P3023 P3000 P0A82 C1259", "replace-modules"),
    ],
)
def test_codes_decide_before_capacities(codes, verdict):
    result = advice(codes, {25: 1, 26: 4, 3: 4, 14: 4})
    assert (result.verdict, result.replace) == (verdict, [25] if verdict == "replace-modules" else [])


@pytest.mark.parametrize(("worn", "verdict"), [(10, "healthy"), (11, "worn")])
def test_exactly_a_third_is_not_over_a_third(worn, verdict):
    assert advice("", {p: 3 if p <= worn else 3.5 for p in range(1, 31)}, layout="rx400h").verdict == verdict


def test_with_nearly_every_block_named_the_reference_takes_in_all_modules():
    codes = " ".join(f"P{3010 + block}" for block in range(1, 9))
    assert advice(codes, dict.fromkeys(range(1, 17), 4.0), layout="prius-c").reference.capacity_ah == 4


def test_following_one_suggestion_leaves_the_other():
    first, second = advice("P3023").suggested_references
    assert advice("P3023", {first: 4}).suggested_references == [second]
    assert str(wording.headline(advice("P3023"))) == (
        f"Test modules 25, 26. For the reference, test 2 sound modules, such as {first}, {second}."
    )


def test_a_spare_of_another_type_or_untested_is_never_offered():
    stock = [Spare("old", "6-cell-gen1", 4.0), Spare("unknown", "6-cell", None)]
    result = advise(Case(LAYOUTS["prius-gen3"], read_codes("P3023"), {25: 1, 26: 4, 3: 4.01, 14: 4.01}, stock))
    assert (result.swaps, result.unfilled) == ({}, [25])
    assert "at least 3.81 Ah" in remarks(result)


def test_it_remarks_on_what_the_swap_leaves_open():
    volts = {3: 6.5, 14: 7.8, 25: 7.75, 26: 7.8}
    text = remarks(advice("P3023", {25: 4, 26: 4, 3: 1, 9: 4, 14: 4}, [5.2], rest_voltages_v=volts))
    assert all(words in text for words in ("block 13, yet none", "130 % of the reference", "23 modules are untested"))
    assert "Module 3 rests 1.30 V under" in text
