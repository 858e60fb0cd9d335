from rest_framework import serializers

from charging.models import Depot
from charging.uploads.stays import STAYS_UPLOAD
from simcore.api.records import Strict
from simcore.uploads.api import upload_routes


class StaysDetailsSerializer(Strict):
    name = serializers.CharField(max_length=100, required=False, help_text="The file's name, unless given.")
    depot = serializers.PrimaryKeyRelatedField(queryset=Depot.objects.all())


StaysUploadRoutes = upload_routes(STAYS_UPLOAD, StaysDetailsSerializer)
