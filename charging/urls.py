from django.urls import URLPattern

from charging.views import depot_plan, plans, sites, tariffs, vehicles

urlpatterns: list[URLPattern] = [
    *plans.urlpatterns,
    *sites.urlpatterns,
    *tariffs.urlpatterns,
    *depot_plan.urlpatterns,
    *vehicles.urlpatterns,
]
