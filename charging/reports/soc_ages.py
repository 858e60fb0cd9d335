"""Adds to a plan's report how old the states of charge were that it started from."""

from dataclasses import replace
from datetime import datetime, timedelta

from django.utils.timesince import timesince
from django.utils.translation import gettext as _

from simcore.reports.document import Column, Document, Note, Table
from simcore.reports.kinds import ReportKind
from simcore.reports.models import Report

OLD = timedelta(days=1)


def with_ages(kind: ReportKind) -> ReportKind:
    return replace(kind, compose=lambda report: _added(kind.compose(report), report))


def _added(document: Document, report: Report) -> Document:
    dated = [
        (vehicle, datetime.fromisoformat(vehicle["soc_at"]))
        for vehicle in report.inputs["vehicles"]
        if "soc_at" in vehicle
    ]
    if not dated:
        return document
    sources = {True: _("Estimated from its log"), False: _("Typed")}
    rows = [
        [
            str(vehicle["name"]),
            100 * vehicle["soc"],
            sources[bool(vehicle.get("soc_estimated"))],
            timesince(at, report.created_at),
        ]
        for vehicle, at in dated
    ]
    columns = [
        Column(_("Vehicle"), numeric=False),
        Column(_("SoC (%)"), 1),
        Column(_("Source"), numeric=False),
        Column(_("Age when planned"), numeric=False),
    ]
    notes = list(document.notes)
    if old := [str(vehicle["name"]) for vehicle, at in dated if report.created_at - at > OLD]:
        notes.append(
            Note(_("The state of charge was over a day old for: %(names)s.") % {"names": ", ".join(old)}, "warning")
        )
    *tables, assumptions = document.tables
    return replace(
        document, notes=notes, tables=[*tables, Table(_("Where the plan starts from"), columns, rows), assumptions]
    )
