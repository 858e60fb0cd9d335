"""Made-up logs of a pack being driven."""

import numpy as np

GEN4_CELLS = [12, 12, 24, 24, 24, 24, 24, 12, 12]


def drive(cells=(12,) * 14, extra_mohm=None, rows=300, seed=1, swing_a=40.0):
    """Block voltages and current. `extra_mohm` adds resistance to each cell of some blocks, counted from 1."""
    random = np.random.default_rng(seed)
    current_a = (5 + swing_a * random.uniform(-1, 1, rows)).round(2)
    cell_ohm = random.normal(1.8e-3, 1e-5, len(cells))
    for block, extra in (extra_mohm or {}).items():
        cell_ohm[block - 1] += extra / 1000
    rest_v = np.linspace(1.33, 1.28, rows)[:, None] + random.normal(0, 0.001, len(cells))
    voltage_v = (rest_v - np.outer(current_a, cell_ohm)) * cells + random.normal(0, 0.015, (rows, len(cells)))
    return voltage_v.round(2), current_a


def as_csv(voltage_v, current_a, block="V{:02}", current="Current (A)"):
    header = ["Time (s)", current, *(block.format(at + 1) for at in range(voltage_v.shape[1]))]
    rows = np.column_stack([np.arange(len(current_a)), current_a, voltage_v])
    return "".join(",".join(map(str, row)) + "\n" for row in [header, *rows.tolist()])
