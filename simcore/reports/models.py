from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from simcore.records import Record
from simcore.reports.document import Document
from simcore.reports.kinds import REPORT_KINDS, ReportKind


class Report(Record):
    """A finished result, with all that it was made from. It never changes."""

    kind = models.CharField(_("kind"), max_length=50)
    name = models.CharField(_("name"), max_length=200)
    inputs = models.JSONField()
    result = models.JSONField()
    summary = models.JSONField()  # the few figures that lists show and sort by
    file_sha256 = models.CharField(max_length=64, blank=True)
    engine_version = models.CharField(max_length=30)
    format_version = models.PositiveSmallIntegerField()  # of `inputs`, `result` and `summary`, within the kind
    time_zone = models.CharField(max_length=64, blank=True)

    class Meta:
        ordering = ["-created_at", "-pk"]
        verbose_name = _("report")
        verbose_name_plural = _("reports")

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError("A finished report never changes.")
        super().save(*args, **kwargs)

    @property
    def definition(self) -> ReportKind:
        return REPORT_KINDS[self.kind]

    @property
    def document(self) -> Document:
        return self.definition.compose(self)

    @property
    def headline(self) -> str:
        return self.definition.headline(self)
