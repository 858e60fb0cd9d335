from rest_framework.routers import SimpleRouter

from charging.api import logs, plans, records, stays, tariffs

router = SimpleRouter()
router.register("ev-models", records.EvModelRoutes)
router.register("vehicles", records.VehicleRoutes)
router.register("stations", records.StationRoutes)
router.register("depots", records.DepotRoutes)
router.register("uploads/cell-log", logs.CellLogUploadRoutes, "cell-log-upload")
router.register("cell-logs", logs.CellLogRoutes)
router.register("analyses", logs.AnalysisRoutes)
router.register("plans", plans.PlanRoutes)
router.register("uploads/stays", stays.StaysUploadRoutes, "stays-upload")

urlpatterns = [*tariffs.urlpatterns, *router.urls]
