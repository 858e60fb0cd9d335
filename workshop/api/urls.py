from rest_framework.routers import SimpleRouter

from simcore.uploads.api import upload_routes
from workshop.api.bench_logs import BenchLogUploadRoutes
from workshop.api.sheets import BlockLogDetailsSerializer, CapacitiesDetailsSerializer
from workshop.uploads.block_log import BLOCK_LOG_UPLOAD
from workshop.uploads.capacities import CAPACITIES_UPLOAD

router = SimpleRouter()
router.register("uploads/bench-log", BenchLogUploadRoutes, "bench-log-upload")
router.register("uploads/capacities", upload_routes(CAPACITIES_UPLOAD, CapacitiesDetailsSerializer), "sheet-upload")
router.register("uploads/block-log", upload_routes(BLOCK_LOG_UPLOAD, BlockLogDetailsSerializer), "block-log-upload")

urlpatterns = router.urls
