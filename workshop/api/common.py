"""What the workshop's serializers and routes share."""

from collections.abc import Mapping
from math import isfinite
from typing import Any, TypeVar

from rest_framework import serializers
from rest_framework.request import Request

from simcore.api.records import RecordSerializer
from simcore.records import Record

AnyRecord = TypeVar("AnyRecord", bound=Record)


class Amount(serializers.FloatField):
    """Not negative, and not “nan”, which would slip past every limit."""

    def __init__(self, **options: Any) -> None:
        super().__init__(min_value=0, **options)

    def to_internal_value(self, data: Any) -> float:
        if not isfinite(number := super().to_internal_value(data)):
            self.fail("invalid")
        return number


class NormalisedName(RecordSerializer):
    """Puts the name into its model's `normalised` form before it is checked, for its uniqueness too."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and isinstance(name := data.get("name"), str):
            normalised = self.Meta.model.normalised(name)  # type: ignore[attr-defined]
            data = dict(data.items()) | {"name": normalised}
        return super().to_internal_value(data)


def given(serializer_class: type[serializers.Serializer], request: Request) -> dict[str, Any]:
    """The checked body of an action's request."""
    serializer = serializer_class(data=request.data)
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)


def save_only(record: AnyRecord, values: Mapping[str, Any]) -> AnyRecord:
    """Saving the whole record could undo what a repair has just done to it."""
    for key, value in values.items():
        setattr(record, key, value)
    record.save(update_fields=list(values))
    return record
