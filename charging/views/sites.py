"""Stations and depots."""

import django_tables2 as tables
from django.utils.translation import gettext_lazy as _

from charging.access import CHARGING
from charging.forms.records import DepotForm, StationForm
from charging.models import Depot, Station
from charging.views.plans import WithPlans
from simcore.pages.editing import RecordDelete, RecordEdit
from simcore.pages.lists import LinkColumn, NumberColumn, RecordList, RecordTable
from simcore.pages.routes import record_routes


class StationTable(RecordTable):
    place = tables.Column(_("Position"), order_by=("position_km", "latitude"))
    tariff = LinkColumn(order_by="tariff__name")
    points = NumberColumn()
    kva = NumberColumn()
    can_discharge = tables.BooleanColumn(_("Buys back"), yesno=("✓", "–"))


class StationList(RecordList):
    area = CHARGING
    model = Station
    table_class = StationTable
    filterset_fields = ("tariff",)
    related = ("tariff",)
    new_label = _("Add a station")
    when_empty = _("A station is where vehicles on the road buy or sell energy. Add its tariff first.")


class StationDetail(WithPlans):
    model = Station
    form_class = StationForm
    plans_by = "stations"


class StationEdit(RecordEdit):
    area = CHARGING
    model = Station
    form_class = StationForm
    new_title = _("Add a station")
    template_name = "charging/site_form.html"


class StationDelete(RecordDelete):
    area = CHARGING
    model = Station


class DepotTable(RecordTable):
    tariff = LinkColumn(order_by="tariff__name")
    site_limit_kw = NumberColumn()
    charger_kw = NumberColumn()


class DepotList(RecordList):
    area = CHARGING
    model = Depot
    table_class = DepotTable
    filterset_fields = ("tariff",)
    related = ("tariff",)
    new_label = _("Add a depot")
    when_empty = _("A depot is where vehicles charge together behind one meter. Add its tariff first.")


class DepotDetail(WithPlans):
    model = Depot
    form_class = DepotForm
    plans_by = "depot"
    template_name = "charging/depot.html"


class DepotEdit(RecordEdit):
    area = CHARGING
    model = Depot
    form_class = DepotForm
    new_title = _("Add a depot")
    template_name = "charging/site_form.html"


class DepotDelete(RecordDelete):
    area = CHARGING
    model = Depot


urlpatterns = [
    *record_routes("stations/", StationList, StationDetail, StationEdit, StationDelete),
    *record_routes("depots/", DepotList, DepotDetail, DepotEdit, DepotDelete),
]
