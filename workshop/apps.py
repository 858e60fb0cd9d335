from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class WorkshopConfig(AppConfig):
    name = "workshop"

    def ready(self) -> None:
        from simcore.pages.navigation import SECTIONS, Section
        from simcore.uploads.kinds import UPLOAD_KINDS
        from workshop.access import WORKSHOP
        from workshop.uploads.bench_log import BENCH_LOG_UPLOAD
        from workshop.uploads.block_log import BLOCK_LOG_UPLOAD
        from workshop.uploads.capacities import CAPACITIES_UPLOAD

        links = ((_("Repairs"), "home"),)
        SECTIONS.add(Section("workshop", _("Workshop"), "wrench", WORKSHOP.view, links))
        UPLOAD_KINDS.add(BENCH_LOG_UPLOAD, CAPACITIES_UPLOAD, BLOCK_LOG_UPLOAD)
