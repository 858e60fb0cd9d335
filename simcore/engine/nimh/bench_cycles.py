"""Charges and discharges paired into cycles, each of which measures the capacity once."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from simcore.engine.nimh.bench_phases import Charge, Discharge

# An emptied module recovers a little at rest. More than this of its capacity, and it was charged off the log.
_RECOVERY = 0.25


@dataclass
class Cycle:
    charges: list[Charge] = field(default_factory=list)
    discharges: list[Discharge] = field(default_factory=list)  # several, where the discharge was paused
    is_reconditioned: bool = False  # after its discharge

    @property
    def is_full(self) -> bool:
        return bool(self.discharges) and self.discharges[-1].is_full

    @property
    def charged_ah(self) -> float:
        return sum(charge.charged_ah for charge in self.charges)

    @property
    def discharged_ah(self) -> float:
        return sum(discharge.discharged_ah for discharge in self.discharges)

    @property
    def stopped_charge(self) -> Charge | None:
        """The last charge that ran until a rule stopped it."""
        return next((charge for charge in reversed(self.charges) if charge.stop_reason), None)

    def was_filled(self, nominal_ah: float) -> bool:
        return self.stopped_charge is not None or self.charged_ah >= nominal_ah


def cycles_of(phases: Sequence[Charge | Discharge]) -> list[Cycle]:
    cycles = [Cycle()]
    for phase in phases:
        cycle = cycles[-1]
        if isinstance(phase, Charge):
            if cycle.discharges:
                cycles.append(Cycle())
            cycles[-1].charges.append(phase)
            continue
        if not cycle.is_full:
            cycle.discharges.append(phase)
        elif not phase.is_slow and phase.discharged_ah > _RECOVERY * cycle.discharged_ah:
            cycles.append(Cycle(discharges=[phase]))
        cycles[-1].is_reconditioned |= phase.is_slow and phase.is_deep
    return cycles
