from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class ChargingConfig(AppConfig):
    name = "charging"

    def ready(self) -> None:
        from charging import overview, plans, samples
        from charging.access import CHARGING
        from charging.reports.advise import ADVISE
        from charging.reports.depot import DEPOT
        from charging.reports.group import GROUP
        from charging.uploads.stays import STAYS_UPLOAD
        from charging.uploads.tariff import TARIFF_UPLOAD
        from simcore.jobs.kinds import JOB_KINDS
        from simcore.pages.navigation import HOME_CARDS, SECTIONS, Section
        from simcore.reports.kinds import REPORT_KINDS
        from simcore.uploads.kinds import UPLOAD_KINDS

        links = (
            (_("Plans"), "plan-list"),
            (_("Vehicles"), "vehicle-list"),
            (_("Stations"), "station-list"),
            (_("Depots"), "depot-list"),
            (_("Tariffs"), "tariff-list"),
            (_("EV models"), "evmodel-list"),
        )
        SECTIONS.add(Section("charging", _("Charging"), "plug-zap", CHARGING.view, links))
        HOME_CARDS.add(overview.CARD)
        JOB_KINDS.add(plans.PLAN, samples.ADD_SAMPLES)
        REPORT_KINDS.add(ADVISE, DEPOT, GROUP)
        UPLOAD_KINDS.add(
            TARIFF_UPLOAD,
            STAYS_UPLOAD,
        )
