from rest_framework.routers import SimpleRouter

from charging.api import tariffs

router = SimpleRouter()

urlpatterns = [*tariffs.urlpatterns, *router.urls]
