from django.urls import URLPattern

from charging.views import plans, sites, tariffs, vehicles

urlpatterns: list[URLPattern] = [
    *plans.urlpatterns,
    *sites.urlpatterns,
    *tariffs.urlpatterns,
    *vehicles.urlpatterns,
]
