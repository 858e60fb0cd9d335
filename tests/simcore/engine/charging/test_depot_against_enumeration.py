"""Small seeded depots, against a plain model that tries every direction of every battery and of the meter."""

from itertools import pairwise, product

import numpy as np
import pytest
from scipy.optimize import linprog

from simcore.engine.charging.planner import make_plan
from tests.support.depots import depot, van

EFFICIENCY, STEPS = 0.9, 3


def random_case(seed):
    random = np.random.default_rng(seed)
    stays = [(0, 3), (random.choice([0, 0.5, 1]), random.choice([2, 3]))]
    vehicles = [
        van(
            name,
            *map(float, stay),
            usable_kwh=random.uniform(10, 30),
            soc=random.uniform(0, 1),
            target_soc=random.uniform(0.2, 0.8),
            min_soc=0.35,
            max_soc=0.8,
            can_discharge=name == "a",
            wear_per_kwh=float(random.choice([0, 0.03])),
        )
        for name, stay in zip("ab", stays, strict=True)
    ]
    buy = random.uniform(-0.3, 0.5, STEPS)
    return stays, depot(
        *vehicles,
        efficiency=EFFICIENCY,
        site_limit_kw=float(random.choice([1, 3, 8, 30])),
        demand_charge_per_kw=float(random.choice([0, 0.2])),
        buy_price=buy.tolist(),
        sell_price=(buy + random.uniform(-0.15, 0.08, STEPS)).tolist() if seed % 4 else None,
    )


def plain_model(stays, case, spans, signs, meter):
    """Variables: each vehicle's signed power by span, the two shortfalls, the worst one, and the peak."""
    count = len(spans)
    unit = np.eye(2 * count + 4)
    power, short, worst, peak = unit[:-4].reshape(2, count, -1), unit[-4:-2], unit[-2], unit[-1]
    rows, bounds, cost = [], [], case["demand_charge_per_kw"] * peak
    for row, (vehicle, (arrive, leave)) in enumerate(zip(case["vehicles"], stays, strict=True)):
        gain, size = 0 * peak, vehicle["usable_kwh"]
        for index, (begin, end) in enumerate(spans):
            sign = signs[index] if vehicle["can_discharge"] and arrive <= begin < leave else 1
            gain = gain + power[row, index] * (end - begin) * EFFICIENCY**sign
            # Outside its band a battery may rest, which sign 0 stands for.
            idle = sign == 0 or not arrive <= begin < leave or (row and vehicle["soc"] > vehicle["max_soc"])
            bounds.append((0, 0) if idle else sorted((0, sign * vehicle["max_kw"])))
            if not idle:
                rows.append(
                    (sign * gain, sign * (vehicle["max_soc" if sign > 0 else "min_soc"] - vehicle["soc"]) * size)
                )
            if sign < 0:
                cost = cost - vehicle["wear_per_kwh"] * (end - begin) * power[row, index]
        rows += [(-gain - short[row], (vehicle["soc"] - vehicle["target_soc"]) * size), (short[row] / size - worst, 0)]
    imported = np.zeros((STEPS, len(unit)))
    for index, (begin, end) in enumerate(spans):
        net = power[:, index].sum(axis=0)
        rows += [(meter[index] * net, case["site_limit_kw"]), (-meter[index] * net, 0)]
        cost = cost + case["buy_price" if meter[index] > 0 else "sell_price"][int(begin)] * (end - begin) * net
        imported[int(begin)] += (meter[index] > 0) * (end - begin) * net
    rows += [(mean - peak, 0) for mean in imported]
    return rows, bounds + [(0, None)] * 4, (short.sum(axis=0), worst, cost)


def enumerated(stays, case):
    spans = list(pairwise(sorted({*range(STEPS + 1), *stays[1]})))
    ways = [(1, 1), (-1, 1), *([(-1, -1)] if case["sell_price"] else [])]
    rests = [0] if case["vehicles"][0]["soc"] <= 0.8 else range(len(spans) + 1)
    models = [
        plain_model(stays, case, spans, *zip(*([(0, 1)] * resting + list(choice)), strict=True))
        for resting in rests
        for choice in product(ways, repeat=len(spans) - resting)
    ]
    optima = []
    for aim in range(3):
        values = []
        for rows, bounds, aims in models:
            matrix, limits = zip(*rows, *zip(aims, np.add(optima, 1e-7), strict=False), strict=True)
            found = linprog(aims[aim], matrix, limits, bounds=bounds)
            values.append(found.fun if found.success else np.inf)
        optima.append(min(values))
        models = [model for model, value in zip(models, values, strict=True) if value <= optima[-1] + 1e-7]
    return optima


@pytest.mark.parametrize("seed", range(24))
def test_the_plan_is_the_best_of_all_directions(seed):
    stays, case = random_case(seed)
    shortfall_kwh, worst_soc, cost = enumerated(stays, case)
    plan = make_plan(case)
    assert plan["shortfall_kwh"] == pytest.approx(shortfall_kwh, abs=2e-3)
    worst = max(0, *(vehicle["target_soc"] - vehicle["final_soc"] for vehicle in plan["vehicles"]))
    assert worst == pytest.approx(worst_soc, abs=1e-4)
    assert plan["cost"] - plan["gap"] - 1e-4 <= cost <= plan["cost"] + 1e-4
    assert plan["gap"] <= max(1e-3 * plan["traded"], 0.005)
