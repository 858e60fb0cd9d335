from typing import Any

from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request

from simcore.access.permissions import Area, Permission


def needed(area: Area, request: Request) -> Permission:
    return area.view if request.method in SAFE_METHODS else area.change


class DeclaredAccess(BasePermission):
    """Holds each route to the `area` or `permission` that it declares. One that declares neither is refused."""

    def has_permission(self, request: Request, view: Any) -> bool:
        permission = needed(view.area, request) if hasattr(view, "area") else getattr(view, "permission", None)
        return permission is not None and permission.allows(request.user)
