"""Plans in brief, and their card on the overview page."""

from typing import Any

from django.db.models import QuerySet

from charging.access import CHARGING
from charging.models import Plan
from simcore.pages.navigation import HomeCard

RECENT = 5


def listed(plans: QuerySet[Plan]) -> QuerySet[Plan]:
    """With what lists show of each, and without the large results."""
    return plans.select_related("job", "report").defer("scenario", "report__inputs", "report__result")


def recent_plans(**filters: Any) -> QuerySet[Plan]:
    return listed(Plan.objects.filter(pk__in=Plan.objects.filter(**filters).values("pk")))[:RECENT]


CARD = HomeCard("charging", CHARGING, "charging/home_card.html", lambda: {"plans": recent_plans()})
