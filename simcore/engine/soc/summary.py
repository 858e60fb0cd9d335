"""Where an estimate ends, as JSON."""

from typing import Any

from simcore.engine.soc.decisions import OUTPUTS, Decisions
from simcore.engine.soc.estimate import Estimate


def summarise(estimate: Estimate, decisions: Decisions) -> dict[str, Any]:
    return {
        **estimate.figures(),
        "decision": OUTPUTS[decisions.output[-1]],
        # The band comes from the model, so it vouches for nothing when that does not fit.
        "uncertain": bool(decisions.uncertain[-1]) or not estimate.fits,
        "fits": bool(estimate.fits),
        "warnings": [warning.to_json() for warning in estimate.warnings],
    }
