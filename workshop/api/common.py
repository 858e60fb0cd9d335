"""What the workshop's serializers and routes share."""

from collections.abc import Mapping
from typing import Any, TypeVar

from simcore.api.fields import FiniteField
from simcore.api.records import RecordSerializer
from simcore.records import Record

AnyRecord = TypeVar("AnyRecord", bound=Record)


class Amount(FiniteField):
    def __init__(self, **options: Any) -> None:
        super().__init__(min_value=0, **options)


class NormalisedName(RecordSerializer):
    """Puts the name into its model's `normalised` form before it is checked, for its uniqueness too."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and isinstance(name := data.get("name"), str):
            normalised = self.Meta.model.normalised(name)  # type: ignore[attr-defined]
            data = dict(data.items()) | {"name": normalised}
        return super().to_internal_value(data)


def save_only(record: AnyRecord, values: Mapping[str, Any]) -> AnyRecord:
    """Saving the whole record could undo what a repair has just done to it."""
    for key, value in values.items():
        setattr(record, key, value)
    record.save(update_fields=list(values))
    return record
