from django.apps import AppConfig


class ChargingConfig(AppConfig):
    name = "charging"

    def ready(self) -> None:
        from charging import plans
        from simcore.jobs.kinds import JOB_KINDS
        from simcore.reports.kinds import REPORT_KINDS
        from simcore.uploads.kinds import UPLOAD_KINDS

        JOB_KINDS.add(plans.PLAN)
        REPORT_KINDS.add()
        UPLOAD_KINDS.add()
