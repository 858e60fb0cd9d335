"""Permissions, and how a view declares its own. A view that declares none is refused to everyone."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from django.contrib.auth.base_user import AbstractBaseUser
from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest

from simcore.access.models import Role, User

View = TypeVar("View", bound=Callable[..., Any])
Visitor = AbstractBaseUser | AnonymousUser


@dataclass(frozen=True)
class Permission:
    roles: frozenset[str]
    public: bool = False

    def allows(self, user: Visitor) -> bool:
        return self.public or (isinstance(user, User) and user.role in self.roles)

    def check(self, user: Visitor) -> None:
        if not self.allows(user):
            raise PermissionDenied


class Area:
    """A part of the site. Its roles and administrators may change it; managers and `readers` may also look."""

    def __init__(self, *roles: Role, readers: Iterable[Role] = ()) -> None:
        self.change = Permission(frozenset({Role.ADMINISTRATOR, *roles}))
        self.view = Permission(self.change.roles | {Role.MANAGER, *readers})


PUBLIC = Permission(frozenset(), public=True)
SIGNED_IN = Permission(frozenset(Role.values))
BY_KIND = SIGNED_IN  # for jobs, uploads and reports, whose views go on to check the area of the record's kind
SITE = Area()
CELLS = Area(Role.ENGINEER)


def requires(permission: Permission) -> Callable[[View], View]:
    """Declare a function view's permission. A class-based view sets `permission`, and an API view `area`."""

    def declare(view: View) -> View:
        view.permission = permission  # type: ignore[attr-defined]
        return view

    return declare


def declared_permission(view: Callable[..., Any]) -> Permission | None:
    return getattr(getattr(view, "view_class", view), "permission", None)


def signed_in_user(request: HttpRequest) -> User:
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user
