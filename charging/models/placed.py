from django.core.validators import BaseValidator, MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from simcore.pages import formats
from simcore.records import Record


def within(low: float, high: float) -> list[BaseValidator]:
    return [MinValueValidator(low), MaxValueValidator(high)]


class Placed(Record):
    """Somewhere along a road, or at coordinates, or both."""

    position_km = models.FloatField(
        _("along the road (km)"),
        null=True,
        blank=True,
        validators=within(-100_000, 100_000),
        help_text=_("From any fixed point on the route. In a city, give coordinates instead."),
    )
    latitude = models.FloatField(_("latitude (°)"), null=True, blank=True, validators=within(-90, 90))
    longitude = models.FloatField(_("longitude (°)"), null=True, blank=True, validators=within(-180, 180))

    PLACE = ("position_km", "latitude", "longitude")

    class Meta:
        abstract = True
        constraints = [
            models.CheckConstraint(
                name="%(class)s_has_both_coordinates",
                condition=Q(latitude=None, longitude=None) | Q(latitude__isnull=False, longitude__isnull=False),
                violation_error_message=_("Give both latitude and longitude, or neither."),
            )
        ]

    @property
    def place(self) -> str:
        along = [] if self.position_km is None else [f"km {formats.exact(self.position_km)}"]
        at = (
            []
            if self.latitude is None
            else [f"{formats.number(self.latitude, 4)}°; {formats.number(self.longitude, 4)}°"]
        )
        return " · ".join(along + at)
