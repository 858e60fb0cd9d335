from django.urls import URLPattern

from charging.views import depot_plan, logs, plans, sites, tariffs, vehicles

urlpatterns: list[URLPattern] = [
    *logs.urlpatterns,
    *plans.urlpatterns,
    *sites.urlpatterns,
    *tariffs.urlpatterns,
    *depot_plan.urlpatterns,
    *vehicles.urlpatterns,
]
