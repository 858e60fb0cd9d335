from typing import Any

import django_filters
from django.forms import model_to_dict
from django.utils.translation import gettext_lazy as _

from fleet.access import FLEET
from fleet.forms import TruckModelForm
from fleet.models import Mine, TruckModel
from simcore.pages.editing import RecordDelete, RecordDetail, RecordEdit
from simcore.pages.forms import facts
from simcore.pages.lists import NumberColumn, RecordList, RecordTable


class TruckModelTable(RecordTable):
    engine_kw = NumberColumn()
    grid_kw = NumberColumn()
    bus_voltage_v = NumberColumn()
    max_cells = NumberColumn(_("Room for cells"))
    payload_t = NumberColumn()


class TruckModelFilter(django_filters.FilterSet):
    mine = django_filters.ModelChoiceFilter(
        "trucks__mine", label=_("Used at"), queryset=Mine.objects.all(), distinct=True
    )


class TruckModelList(RecordList):
    area = FLEET
    model = TruckModel
    table_class = TruckModelTable
    filterset_class = TruckModelFilter
    new_label = _("Add a truck model")
    when_empty = _("A truck model holds the ratings, and says how many cells fit.")


class TruckModelDetail(RecordDetail):
    area = FLEET
    model = TruckModel
    template_name = "fleet/truck_model.html"

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        ratings = facts(TruckModelForm(instance=self.object))
        return super().get_context_data(facts=ratings, trucks=self.object.trucks.select_related("mine"), **context)


class TruckModelEdit(RecordEdit):
    area = FLEET
    model = TruckModel
    form_class = TruckModelForm
    new_title = _("Add a truck model")

    def get_initial(self) -> dict[str, Any]:
        original = self.original()
        return model_to_dict(original, exclude=["name"]) if original else {}


class TruckModelDelete(RecordDelete):
    area = FLEET
    model = TruckModel
