"""Layouts, module types and fault codes."""

from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import Count, QuerySet
from django.forms import model_to_dict
from django.urls import path
from django.utils.translation import gettext_lazy as _

from simcore.pages.editing import RecordDelete, RecordDetail, RecordEdit
from simcore.pages.lists import NUMERIC, LinkColumn, NumberColumn, RecordList, RecordTable
from simcore.pages.routes import record_routes
from workshop.access import CATALOGUE
from workshop.forms.catalogue import FaultCodeForm, LayoutForm, ModuleTypeForm, numbers_text
from workshop.models import FaultCode, Layout, ModuleType
from workshop.models.catalogue import kind_choices
from workshop.views.rules import rules_page


class CatalogueList(RecordList):
    area = CATALOGUE
    template_name = "workshop/catalogue/list.html"


class NumbersColumn(tables.Column):
    def render(self, value: list[int]) -> str:
        return numbers_text(value)


class LayoutTable(RecordTable):
    name = LinkColumn(_("Cars"), own=True)
    key = tables.Column()
    module_type = LinkColumn(order_by="module_type__name")
    modules = tables.Column(_("Modules"), "plain__modules", orderable=False, attrs=NUMERIC)
    blocks = NumbersColumn(orderable=False)


class LayoutList(CatalogueList):
    model = Layout
    table_class = LayoutTable
    search_fields = ("name", "key", "note")
    filterset_fields = ("module_type",)
    related = ("module_type",)
    new_label = _("Add a layout")
    when_empty = _("A layout says how many modules a car’s pack has, and how they are split into blocks.")


class LayoutDetail(RecordDetail):
    area = CATALOGUE
    model = Layout
    template_name = "workshop/catalogue/layout.html"

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        layout = self.object.plain
        blocks = [layout.positions_of(block) for block in range(1, len(layout.blocks) + 1)]
        return super().get_context_data(blocks=blocks, **context)


class LayoutEdit(RecordEdit):
    area = CATALOGUE
    model = Layout
    form_class = LayoutForm
    new_title = _("Add a layout")

    def get_initial(self) -> dict[str, Any]:
        original = self.original()
        return model_to_dict(original, ["module_type", "blocks"]) if original else super().get_initial()


class LayoutDelete(RecordDelete):
    area = CATALOGUE
    model = Layout


class ModuleTypeTable(RecordTable):
    key = tables.Column()
    cells = NumberColumn(digits=0)
    nominal_ah = NumberColumn()
    layout_count = NumberColumn(_("Layouts"), digits=0)


class ModuleTypeList(CatalogueList):
    model = ModuleType
    table_class = ModuleTypeTable
    search_fields = ("name", "key")
    filterset_fields = ("cells",)
    new_label = _("Add a module type")
    when_empty = _("Modules interchange only within one type. Add a type, then the layouts that use it.")

    def get_queryset(self) -> QuerySet:
        return super().get_queryset().annotate(layout_count=Count("layouts")).order_by("cells", "name")


class ModuleTypeDetail(RecordDetail):
    area = CATALOGUE
    model = ModuleType
    template_name = "workshop/catalogue/module_type.html"


class ModuleTypeEdit(RecordEdit):
    area = CATALOGUE
    model = ModuleType
    form_class = ModuleTypeForm
    new_title = _("Add a module type")


class ModuleTypeDelete(RecordDelete):
    area = CATALOGUE
    model = ModuleType


class FaultCodeTable(RecordTable):
    name = LinkColumn(_("Code"), own=True)
    meaning = tables.Column()
    kind = tables.Column()
    blocks = NumbersColumn(_("Blocks"), orderable=False, empty_values=([],))

    def render_meaning(self, record: FaultCode) -> str:
        return str(record.rule.meaning)


class FaultCodeFilter(django_filters.FilterSet):
    kind = django_filters.ChoiceFilter(label=_("Class"), choices=kind_choices)


class FaultCodeList(CatalogueList):
    model = FaultCode
    table_class = FaultCodeTable
    filterset_class = FaultCodeFilter
    search_fields = ("name", "meaning")
    new_label = _("Add a fault code")
    when_empty = _("With no codes here, every code that a scanner shows counts as unknown.")


class FaultCodeDetail(RecordDetail):
    area = CATALOGUE
    model = FaultCode
    template_name = "workshop/catalogue/fault_code.html"


class FaultCodeEdit(RecordEdit):
    area = CATALOGUE
    model = FaultCode
    form_class = FaultCodeForm
    new_title = _("Add a fault code")


class FaultCodeDelete(RecordDelete):
    area = CATALOGUE
    model = FaultCode
    consequence = _("From now on this code counts as unknown, and gives none of its warnings.")


urlpatterns = [
    path("catalogue/", rules_page, name="rules"),
    *record_routes("catalogue/layouts/", LayoutList, LayoutDetail, LayoutEdit, LayoutDelete),
    *record_routes("catalogue/module-types/", ModuleTypeList, ModuleTypeDetail, ModuleTypeEdit, ModuleTypeDelete),
    *record_routes("catalogue/fault-codes/", FaultCodeList, FaultCodeDetail, FaultCodeEdit, FaultCodeDelete),
]
