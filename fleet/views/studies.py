from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from fleet import studies
from fleet.access import FLEET
from fleet.forms import ChooseProfileForm, StudyForm
from fleet.models import Mine, Profile, Study, as_on_forms
from fleet.overview import listed
from simcore.access.permissions import requires, signed_in_user
from simcore.cells.services import default_cell
from simcore.engine.sizing.settings import SizingSettings
from simcore.jobs.models import Job
from simcore.pages.editing import RecordDelete, ReportedDetail, asked_for
from simcore.pages.forms import posted
from simcore.pages.lists import LinkColumn, NumberColumn, RecordList, RecordTable, WhenColumn


class StudyTable(RecordTable):
    mine = LinkColumn(_("Mine"), "profile__truck__mine", order_by="profile__truck__mine__name")
    status = tables.Column(_("Status"), "job__status")
    cells = NumberColumn(_("Cells"), "report__summary__cells", digits=0)
    capacity = NumberColumn(_("Pack (kWh)"), "report__summary__capacity_kwh")
    currency = tables.Column(_("Currency"), "report__summary__currency")
    saving = NumberColumn(_("Saving"), "report__summary__saving", digits=0)
    saving_percent = NumberColumn(_("Saving (%)"), "report__summary__saving_percent", digits=1)
    created_at = WhenColumn(_("Started"))


class StudyFilter(django_filters.FilterSet):
    mine = django_filters.ModelChoiceFilter("profile__truck__mine", label=_("Mine"), queryset=Mine.objects.all())
    status = django_filters.ChoiceFilter("job__status", label=_("Status"), choices=Job.Status.choices)


class StudyList(RecordList):
    area = FLEET
    model = Study
    table_class = StudyTable
    filterset_class = StudyFilter
    search_fields = ("name", "profile__name", "profile__truck__name", "profile__truck__mine__name")
    new_label = _("Size a battery")
    when_empty = _(
        "A study tries every pack that fits on a truck against its power log, and finds the one that pays best."
    )

    def get_queryset(self) -> QuerySet:
        return listed(super().get_queryset())


class StudyDetail(ReportedDetail):
    area = FLEET
    queryset = listed(Study.objects.all())
    template_name = "fleet/study.html"


class StudyDelete(RecordDelete):
    area = FLEET
    model = Study
    consequence = _("Its report goes with it.")


@requires(FLEET.change)
def new(request: HttpRequest) -> HttpResponse:
    """Of the profile in `?profile=`, or as a copy of the study in `?copy=`."""
    original = asked_for(request, "copy", Study.objects.all())
    profile = original.profile if original else asked_for(request, "profile", Profile.objects.all())
    if profile is None:
        context = {"form": ChooseProfileForm(), "has_profiles": Profile.objects.exists()}
        return render(request, "fleet/study_choose.html", context)
    form = StudyForm(profile, posted(request), initial=_copied(original) if original else _fresh(profile))
    if form.is_valid():
        name, cell = form.cleaned_data["name"], form.cleaned_data["cell"]
        return redirect(studies.start(profile, cell, form.settings, signed_in_user(request), name))
    return render(request, "fleet/study_form.html", {"form": form, "profile": profile, "original": original})


def _fresh(profile: Profile) -> dict[str, Any]:
    settings = studies.settings_for(profile, {})
    return {"name": studies.default_name(profile), "cell": default_cell(), **as_on_forms(settings)}


def _copied(study: Study) -> dict[str, Any]:
    settings = as_on_forms(SizingSettings.parse(study.inputs["settings"]))
    if study.inputs["mine"]["currency"] != study.profile.truck.mine.currency:
        settings |= {key: study.profile.truck.settings[key] for key in Mine.PRICES}
    return {"name": gettext("%(name)s (copy)") % {"name": study.name[:180]}, "cell": study.cell, **settings}
