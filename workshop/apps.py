from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class WorkshopConfig(AppConfig):
    name = "workshop"

    def ready(self) -> None:
        from simcore.pages.navigation import SECTIONS, Section
        from simcore.uploads.kinds import UPLOAD_KINDS
        from workshop.access import WORKSHOP

        links = ((_("Repairs"), "home"),)
        SECTIONS.add(Section("workshop", _("Workshop"), "wrench", WORKSHOP.view, links))
        UPLOAD_KINDS.add()
