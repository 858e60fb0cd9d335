from rest_framework.routers import SimpleRouter

from charging.api import stays, tariffs

router = SimpleRouter()
router.register("uploads/stays", stays.StaysUploadRoutes, "stays-upload")

urlpatterns = [*tariffs.urlpatterns, *router.urls]
