"""The workshop's card on the overview page."""

from typing import Any

from simcore.pages.navigation import HomeCard
from workshop.access import WORKSHOP
from workshop.models import Module, Repair


def _content() -> dict[str, Any]:
    return {
        "repairs": Repair.objects.filter(stage__in=Repair.OPEN).defer("decision")[:8],
        "in_stock": Module.objects.filter(place=Module.Place.STOCK, is_sample=False).count(),
    }


CARD = HomeCard("workshop", WORKSHOP, "workshop/home_card.html", _content)
