"""EV models and vehicles."""

from datetime import datetime
from typing import Any

import django_tables2 as tables
from django.utils.translation import gettext_lazy as _

from charging.access import CHARGING
from charging.forms.records import EvModelForm, VehicleForm
from charging.models import EvModel, Tracker, Vehicle
from charging.reports.soc_estimate import sentence
from charging.views.plans import WithPlans
from simcore.pages.editing import RecordDelete, RecordEdit
from simcore.pages.lists import LinkColumn, NumberColumn, RecordList, RecordTable, WhenColumn
from simcore.pages.routes import record_routes


class EvModelTable(RecordTable):
    usable_kwh = NumberColumn()
    km_per_kwh = NumberColumn()
    max_kw = NumberColumn(_("Mean fast charge (kW)"), orderable=False)
    battery_price = NumberColumn(digits=0)
    currency = tables.Column(_("Currency"))

    def render_currency(self, record: EvModel) -> str:
        return record.currency


class EvModelList(RecordList):
    area = CHARGING
    model = EvModel
    table_class = EvModelTable
    filterset_fields = ("currency",)
    new_label = _("Add an EV model")
    when_empty = _("An EV model holds a battery’s size and price, and how far it drives.")


class EvModelDetail(WithPlans):
    model = EvModel
    form_class = EvModelForm
    plans_by = "vehicles__model"


class EvModelEdit(RecordEdit):
    area = CHARGING
    model = EvModel
    form_class = EvModelForm
    new_title = _("Add an EV model")


class EvModelDelete(RecordDelete):
    area = CHARGING
    model = EvModel


class VehicleTable(RecordTable):
    model = LinkColumn(order_by="model__name")
    soc = NumberColumn(_("SoC (%)"), digits=0, scale=100)
    soc_at = WhenColumn(_("As of"))
    place = tables.Column(_("Position"), order_by=("position_km", "latitude"))
    can_discharge = tables.BooleanColumn(_("Can sell"), yesno=("✓", "–"))


class VehicleList(RecordList):
    area = CHARGING
    model = Vehicle
    table_class = VehicleTable
    search_fields = ("name", "model__name")
    filterset_fields = ("model",)
    related = ("model",)
    new_label = _("Add a vehicle")
    when_empty = _("Add each vehicle with its state of charge. For a plan on the road, give its position too.")


class VehicleDetail(WithPlans):
    model = Vehicle
    form_class = VehicleForm
    plans_by = "vehicles"
    template_name = "charging/vehicle.html"

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        if latest := Tracker.objects.filter(vehicle=self.object).values_list("latest", flat=True).first():
            context |= {"latest": sentence(latest), "latest_at": datetime.fromisoformat(latest["at"])}
        return super().get_context_data(logs=self.object.logs.all()[:10], **context)


class VehicleEdit(RecordEdit):
    area = CHARGING
    model = Vehicle
    form_class = VehicleForm
    new_title = _("Add a vehicle")


class VehicleDelete(RecordDelete):
    area = CHARGING
    model = Vehicle


urlpatterns = [
    *record_routes("ev-models/", EvModelList, EvModelDetail, EvModelEdit, EvModelDelete),
    *record_routes("vehicles/", VehicleList, VehicleDetail, VehicleEdit, VehicleDelete),
]
