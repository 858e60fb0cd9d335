"""How an estimate reaches a vehicle, and so its plans."""

from datetime import datetime

from charging.models import Vehicle
from simcore.base.messages import Message, msg


def take_estimate(vehicle: Vehicle, soc: float, at: datetime, *, fits: bool) -> Message:
    """Says what became of it. An estimate that is doubtful, or older than what is on record, changes nothing."""
    if not fits:
        return msg(
            "The state of charge of {name} was left as it was, because the model does not fit.", name=vehicle.name
        )
    older = Vehicle.objects.filter(pk=vehicle.pk, soc_at__lte=at)
    if not older.update(soc=round(min(1.0, max(0.0, soc)), 4), soc_at=at, soc_estimated=True):
        return msg(
            "The state of charge of {name} was left as it was, because the one on record is newer.", name=vehicle.name
        )
    return msg("New plans for {name} start from this estimate.", name=vehicle.name)
