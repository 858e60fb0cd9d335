"""Declared settings as the API takes and documents them."""

from collections.abc import Mapping
from math import isfinite
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from simcore.base.documents import a_moment
from simcore.base.errors import InputError
from simcore.base.messages import msg
from simcore.base.settings import Setting, Settings, refuse_unknown

_TYPES = {float: "number", int: "integer", bool: "boolean", str: "string"}


class FiniteField(serializers.FloatField):
    """Refuses “nan”, which would slip past every limit."""

    def to_internal_value(self, data: Any) -> float:
        if not isfinite(number := super().to_internal_value(data)):
            self.fail("invalid")
        return number


class MomentField(serializers.DateTimeField):
    """Needs its offset, where DRF would take the server's time zone."""

    def to_internal_value(self, value: Any) -> Any:
        try:
            return a_moment(value, self.field_name or "")
        except InputError as error:
            raise ValidationError(str(error)) from error


def schema(setting: Setting) -> dict[str, Any]:
    unit = "a fraction" if setting.percent else setting.unit.format(currency="currency")
    described = {
        "type": _TYPES[setting.kind],
        "title": f"{setting.label} ({unit})" if unit else str(setting.label),
        "description": str(setting.help),
        "default": setting.default,
        "minimum": setting.minimum,
        "maximum": setting.maximum,
        "enum": list(setting.choices) if setting.choices else None,
    }
    return {key: value for key, value in described.items() if value is not None}


def setting_field(setting: Setting, *, required: bool = False, **options: Any) -> serializers.Field:
    @extend_schema_field(schema(setting))
    class SettingField(serializers.JSONField):
        def get_value(self, dictionary: Mapping[Any, Any]) -> Any:
            return serializers.Field.get_value(self, dictionary)  # a form's text is no JSON

        def to_internal_value(self, data: Any) -> Any:
            try:
                return setting.clean(data)
            except InputError as error:
                raise ValidationError(str(error)) from error

    return SettingField(required=required, **options)


def settings_field(*groups: type[Settings], required: bool = False, **options: Any) -> serializers.Field:
    """An object of some of these settings. They are checked one by one here, and together when they are used."""
    declared = {key: setting for group in groups for key, setting in group.declared().items()}

    @extend_schema_field({"type": "object", "properties": {key: schema(item) for key, item in declared.items()}})
    class SettingsField(serializers.JSONField):
        def to_internal_value(self, data: Any) -> Any:
            values = super().to_internal_value(data)
            try:
                if not isinstance(values, dict):
                    raise InputError(msg("Give an object of settings and their values."))
                refuse_unknown(values, declared)
                return {key: declared[key].clean(value) for key, value in values.items()}
            except InputError as error:
                raise ValidationError({error.setting: str(error)} if error.setting else str(error)) from error

    return SettingsField(required=required, **options)
