from django.utils.translation import gettext
from rest_framework import serializers

from simcore.api.records import Strict
from simcore.uploads.api import upload_routes
from workshop.models import ModuleTest, Repair
from workshop.services.stock import find_module
from workshop.uploads.bench_log import BENCH_LOG_UPLOAD


class BenchLogDetailsSerializer(Strict):
    module = serializers.CharField(max_length=300, help_text="The module's label or serial.")
    procedure = serializers.ChoiceField(
        ModuleTest.Procedure.choices, required=False, help_text="As the log shows, unless given."
    )
    repair = serializers.PrimaryKeyRelatedField(queryset=Repair.objects.all(), required=False)

    def validate_module(self, typed: str) -> str:
        if not find_module(typed):
            raise serializers.ValidationError(gettext("No module has this label or serial."))
        return typed


BenchLogUploadRoutes = upload_routes(BENCH_LOG_UPLOAD, BenchLogDetailsSerializer)
