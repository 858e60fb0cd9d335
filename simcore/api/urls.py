from django.urls import path
from drf_spectacular.views import SpectacularJSONAPIView
from rest_framework.routers import SimpleRouter

from simcore.access.permissions import SIGNED_IN
from simcore.api.permissions import DeclaredAccess
from simcore.cells.api import CellRoutes
from simcore.jobs.api import JobRoutes
from simcore.reports.api import ReportRoutes


class Schema(SpectacularJSONAPIView):
    """This API's OpenAPI schema."""

    permission = SIGNED_IN
    permission_classes = [DeclaredAccess]


router = SimpleRouter()
router.register("cells", CellRoutes)
router.register("jobs", JobRoutes)
router.register("reports", ReportRoutes)

urlpatterns = [path("schema/", Schema.as_view(), name="schema"), *router.urls]
