"""One-time links and API tokens. Only their digests are stored, so a copy of the database lets nobody in."""

import hashlib
import secrets
from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from simcore.access.models import ApiToken, Invitation, Role, User

INVITATION_LIFE = timedelta(days=7)


def _digest(secret: str) -> str:
    # The secrets are 256 random bits, so a slow password hash would add nothing.
    return hashlib.sha256(secret.encode()).hexdigest()


@transaction.atomic
def invite_first_administrator() -> str | None:
    """The secret of a new link that replaces any earlier one, or None once there is an administrator."""
    Invitation.objects.filter(role=Role.ADMINISTRATOR).delete()
    if User.objects.filter(role=Role.ADMINISTRATOR, is_active=True).exists():
        return None
    secret = secrets.token_urlsafe(32)
    Invitation.objects.create(
        digest=_digest(secret), role=Role.ADMINISTRATOR, expires_at=timezone.now() + INVITATION_LIFE
    )
    return secret


def open_invitations(secret: str) -> QuerySet[Invitation]:
    return Invitation.objects.filter(digest=_digest(secret), expires_at__gt=timezone.now())


@transaction.atomic
def accept(invitation: Invitation, user: User) -> bool:
    """Save the new account, unless someone else used the link first."""
    used, _ = Invitation.objects.filter(pk=invitation.pk).delete()
    if used:
        user.role = invitation.role
        user.save()
    return bool(used)


def make_token(user: User, name: str) -> str:
    secret = f"pky_{secrets.token_urlsafe(32)}"
    ApiToken.objects.create(user=user, name=name, digest=_digest(secret))
    return secret


def token_owner(secret: str) -> User | None:
    return User.objects.filter(api_tokens__digest=_digest(secret), is_active=True).first()
