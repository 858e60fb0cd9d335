"""Made-up bench logs, put together from stretches of one sample a second."""

import numpy as np


def stretch(seconds, current_a, cell_v, temperature_c=25.0):
    """`cell_v` and `temperature_c` are one value, or corners as {second: value}."""
    time_s = np.arange(seconds)

    def along(value):
        corners = value if isinstance(value, dict) else {0: value}
        return np.interp(time_s, list(corners), list(corners.values()))

    return np.array([along(current_a), along(cell_v), along(temperature_c)])


def charge(seconds=3000):
    """Peaks 200 s before its end, and falls 7 mV a cell."""
    return stretch(seconds, 3.0, {0: 1.32, seconds - 200: 1.45, seconds - 1: 1.443})


def rest(seconds=120, cell_v=1.35):
    return stretch(seconds, 0.0, cell_v)


def discharge(capacity_ah, end_v=1.0, start_v=1.3):
    """At 12 A, so that each second is 1/300 Ah."""
    seconds = round(capacity_ah * 300)
    return stretch(seconds, -12.0, {0: start_v, seconds - 10: max(end_v, 1.1), seconds - 1: end_v})


def cycle(capacity_ah):
    return [charge(), rest(), discharge(capacity_ah), rest(cell_v=1.18)]


def joined(stretches, cells=6):
    """Time, current, voltage and temperature."""
    current_a, cell_v, temperature_c = np.hstack(stretches)
    return np.arange(len(current_a), dtype=float), current_a, cell_v * cells, temperature_c


def as_csv(stretches, cells=6):
    rows = (",".join(f"{value:.6g}" for value in row) for row in zip(*joined(stretches, cells), strict=True))
    return "\n".join(["time_s,current_a,voltage_v,temperature_c", *rows, ""])
