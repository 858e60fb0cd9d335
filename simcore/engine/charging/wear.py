"""What using a battery costs, if it lasts `cycles` × depth^−`exponent` cycles (after Zhou et al.)."""

CYCLES = 649.0
EXPONENT = 0.795


def cycle_wear(
    energy_kwh: float, usable_kwh: float, battery_price: float, cycles: float = CYCLES, exponent: float = EXPONENT
) -> float:
    """The share of the battery's price that one cycle of this depth uses up."""
    return float(battery_price / cycles * (energy_kwh / usable_kwh) ** exponent) if energy_kwh > 0 else 0.0


def published_wear(
    energy_kwh: float, stored_kwh: float, battery_price: float, cycles: float = CYCLES, exponent: float = EXPONENT
) -> float:
    """The study's figure, from the energy in the battery now. It is really a price per kWh, so far too small a sum."""
    if energy_kwh <= 0:
        return 0.0
    return cycle_wear(energy_kwh, stored_kwh, battery_price, cycles, exponent) / stored_kwh
