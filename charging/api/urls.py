from rest_framework.routers import SimpleRouter

from charging.api import plans, records, stays, tariffs

router = SimpleRouter()
router.register("ev-models", records.EvModelRoutes)
router.register("vehicles", records.VehicleRoutes)
router.register("stations", records.StationRoutes)
router.register("depots", records.DepotRoutes)
router.register("plans", plans.PlanRoutes)
router.register("uploads/stays", stays.StaysUploadRoutes, "stays-upload")

urlpatterns = [*tariffs.urlpatterns, *router.urls]
