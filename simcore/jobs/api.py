from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from simcore.access.permissions import BY_KIND
from simcore.api.permissions import needed
from simcore.jobs import services
from simcore.jobs.models import Job


class JobSerializer(serializers.ModelSerializer):
    error = serializers.CharField(source="reason", allow_null=True, read_only=True)

    class Meta:
        model = Job
        fields = ["id", "status", "progress", "error", "created_at", "finished_at"]


class JobRoutes(mixins.RetrieveModelMixin, viewsets.GenericViewSet):
    """Work that runs in the background."""

    permission = BY_KIND
    queryset = Job.objects.all()
    serializer_class = JobSerializer

    def check_object_permissions(self, request: Request, job: Job) -> None:
        needed(job.area, request).check(request.user)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: str) -> Response:
        """Stop a job that is waiting or running."""
        services.cancel(self.get_object())
        return self.retrieve(request)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def retry(self, request: Request, pk: str) -> Response:
        """Run a failed or cancelled job again."""
        services.retry(self.get_object())
        return self.retrieve(request)
