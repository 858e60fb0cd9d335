import re
from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from simcore.access.services import invite_first_administrator
from simcore.models import ApiToken, Invitation, User

pytestmark = pytest.mark.django_db


def join(client, secret, username="admin", password="correct horse battery"):
    return client.post(f"/join/{secret}/", {"username": username, "password1": password, "password2": password})


def test_the_link_creates_one_administrator_and_then_no_longer_works(client):
    secret = invite_first_administrator()
    assert join(client, secret).url == "/"
    assert join(Client(), secret, "intruder").status_code == 404
    assert list(User.objects.values_list("username", "role")) == [("admin", "administrator")]
    assert invite_first_administrator() is None


def test_a_weak_password_does_not_use_up_the_link(client):
    secret = invite_first_administrator()
    assert "too common" in join(client, secret, password="password").text
    assert join(client, secret).url == "/"


def test_a_replaced_or_expired_link_does_not_work(client):
    first, second = invite_first_administrator(), invite_first_administrator()
    assert join(client, first).status_code == 404
    Invitation.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    assert join(client, second).status_code == 404


def test_createsuperuser_makes_an_administrator():
    assert User.objects.create_superuser("root").role == "administrator"


def test_a_token_is_shown_once_stored_hashed_and_can_be_revoked(engineer):
    secret = re.search(r"pky_[\w-]+", engineer.post("/account/", {"name": "historian"}).text)[0]
    assert secret not in engineer.get("/account/").text
    assert secret[4:] not in str(list(ApiToken.objects.values()))
    program = Client(headers={"Authorization": f"Bearer {secret}"})
    assert program.get("/api/v1/mines/").status_code == 200
    engineer.post(f"/account/tokens/{ApiToken.objects.get().pk}/revoke/")
    assert program.get("/api/v1/mines/").status_code == 401


def test_a_token_ends_with_its_owners_account(api):
    client = api("engineer")
    User.objects.update(is_active=False)
    assert client.get("/api/v1/mines/").status_code == 401


def test_nobody_revokes_anothers_token(api, engineer):
    api("manager")
    assert engineer.post(f"/account/tokens/{ApiToken.objects.get().pk}/revoke/").status_code == 404
