"""How the account of a reading is stored: everything but the data, with its messages still translatable."""

from typing import Any

from simcore.base.messages import Message
from simcore.readers.reading import Question, Reading, Skipped


def to_json(reading: Reading[Any]) -> dict[str, Any]:
    return {
        "columns": reading.columns,
        "head": reading.head,
        "rows": reading.rows,
        "used": dict(reading.used),
        "questions": [
            {"setting": item.setting, "text": item.text.to_json(), "options": item.options, "guess": item.guess}
            for item in reading.questions
        ],
        "skipped": [
            {"reason": item.reason.to_json(), "count": item.count, "lines": item.lines} for item in reading.skipped
        ],
        "splits": dict(reading.splits),
        "warnings": [warning.to_json() for warning in reading.warnings],
    }


def from_json(stored: dict[str, Any]) -> Reading[None]:
    return Reading(
        data=None,
        columns=tuple(stored["columns"]),
        head=tuple(map(tuple, stored["head"])),
        rows=stored["rows"],
        used=stored["used"],
        questions=tuple(
            Question(item["setting"], Message.from_json(item["text"]), tuple(item["options"]), item["guess"])
            for item in stored["questions"]
        ),
        skipped=tuple(
            Skipped(Message.from_json(item["reason"]), item["count"], tuple(item["lines"]))
            for item in stored["skipped"]
        ),
        splits={column: tuple(values) for column, values in stored.get("splits", {}).items()},
        warnings=tuple(map(Message.from_json, stored["warnings"])),
    )
