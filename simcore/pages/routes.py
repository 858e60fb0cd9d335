from django.urls import URLPattern, path

from simcore.pages.editing import RecordDelete, RecordDetail, RecordEdit
from simcore.pages.lists import RecordList


def record_routes(
    prefix: str,
    listing: type[RecordList],
    detail: type[RecordDetail],
    edit: type[RecordEdit] | None,
    delete: type[RecordDelete],
    *,
    add: bool = True,
) -> list[URLPattern]:
    """A record's pages, under the names that `Record.url` expects. `add` is false if another page makes them."""
    name = listing.model._meta.model_name
    routes = [
        path(prefix, listing.as_view(), name=f"{name}-list"),
        path(f"{prefix}<int:pk>/", detail.as_view(), name=f"{name}-detail"),
        path(f"{prefix}<int:pk>/delete/", delete.as_view(), name=f"{name}-delete"),
    ]
    if edit:
        routes.append(path(f"{prefix}<int:pk>/edit/", edit.as_view(), name=f"{name}-edit"))
    if edit and add:
        routes.append(path(f"{prefix}new/", edit.as_view(), name=f"{name}-new"))
    return routes
