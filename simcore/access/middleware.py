from collections.abc import Callable
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin
from django_htmx.http import HttpResponseClientRefresh
from rest_framework.views import APIView

from simcore.access.permissions import declared_permission

Handler = Callable[[HttpRequest], HttpResponse]

# Plotly styles its drawings inline, and makes its PNG downloads from blobs.
POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)


def content_security_policy(get_response: Handler) -> Handler:
    def add_policy(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", POLICY)
        return response

    return add_policy


class AccessMiddleware(MiddlewareMixin):
    """Holds every page to the permission that it declares."""

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *arguments: Any) -> HttpResponse | None:
        if issubclass(getattr(view, "cls", object), APIView):
            return None  # the API knows its caller only after reading the token: see simcore.api.permissions
        permission = declared_permission(view)
        if permission and permission.allows(request.user):
            return None
        if request.user.is_authenticated:
            raise PermissionDenied
        if getattr(request, "htmx", False):
            return HttpResponseClientRefresh()  # or the sign-in page would land inside the old page
        return redirect_to_login(request.get_full_path())
