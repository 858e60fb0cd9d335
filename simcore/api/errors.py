"""The API's one error format: `detail` in words, and `fields` where particular ones are at fault."""

from collections.abc import Iterator
from typing import Any

from rest_framework import status
from rest_framework.exceptions import APIException, ValidationError
from rest_framework.response import Response
from rest_framework.settings import api_settings

from simcore.base.errors import InputError


class Conflict(APIException):
    status_code = status.HTTP_409_CONFLICT


def error_response(error: Exception, context: dict[str, Any]) -> Response | None:
    from rest_framework.views import exception_handler  # which reads the settings that name this module

    if isinstance(error, InputError):
        error = ValidationError({error.setting or api_settings.NON_FIELD_ERRORS_KEY: [str(error)]})
    response = exception_handler(error, context)
    if response is None:
        return None
    if isinstance(error, ValidationError):
        faults = list(_faults(response.data, ()))
        fields: dict[str, list[str]] = {}
        for field, text in faults:
            if field:
                fields.setdefault(field, []).append(text)
        detail = " ".join(text if field.rpartition(".")[2] in text else f"{field}: {text}" for field, text in faults)
        response.data = {"detail": detail, "fields": fields}
    else:
        response.data = {"detail": response.data["detail"], "fields": {}}
    return response


def _faults(detail: Any, path: tuple[str, ...]) -> Iterator[tuple[str, str]]:
    if isinstance(detail, dict):
        for key, item in detail.items():
            yield from _faults(item, path if key == api_settings.NON_FIELD_ERRORS_KEY else (*path, str(key)))
    elif isinstance(detail, list):
        for item in detail:
            yield from _faults(item, path)
    else:
        yield ".".join(path), str(detail)
