from typing import Any

import django_tables2 as tables
from django.db.models import Count, F, QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from fleet.access import FLEET
from fleet.forms import MineForm
from fleet.models import Mine
from fleet.report.answer import prices_left_in_reais
from simcore.engine.sizing.settings import SizingSettings
from simcore.pages.editing import RecordDelete, RecordDetail, RecordEdit
from simcore.pages.lists import NumberColumn, RecordList, RecordTable
from simcore.reports.document import settings_table


class MineTable(RecordTable):
    truck_count = NumberColumn(_("Trucks"), digits=0)
    currency = tables.Column(accessor="currency_code", order_by="currency", verbose_name=_("Currency"))
    diesel_price_per_litre = NumberColumn(_("Diesel per litre"), digits=2)
    yearly_rate = NumberColumn(_("Yearly rate (%)"), digits=1, scale=100)
    hours_per_day = NumberColumn(_("Hours a day"))
    temperature_c = NumberColumn(_("Cells (°C)"))


class MineList(RecordList):
    area = FLEET
    model = Mine
    table_class = MineTable
    filterset_fields = ("currency",)
    new_label = _("Add a mine")
    when_empty = _("A mine holds the prices and working hours that its trucks’ studies start from.")

    def get_queryset(self) -> QuerySet:
        return (
            super().get_queryset().annotate(truck_count=Count("trucks"), currency_code=F("currency")).order_by("name")
        )


class MineDetail(RecordDetail):
    area = FLEET
    model = Mine
    template_name = "fleet/mine.html"

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        mine = self.object
        table = settings_table(
            gettext("What its studies start from"), SizingSettings, mine.settings, currency=mine.currency, basis=False
        )
        note = prices_left_in_reais(mine.settings, mine.currency)
        return super().get_context_data(table=table, note=note, trucks=mine.trucks.select_related("model"), **context)


class MineEdit(RecordEdit):
    area = FLEET
    model = Mine
    form_class = MineForm
    new_title = _("Add a mine")


class MineDelete(RecordDelete):
    area = FLEET
    model = Mine
