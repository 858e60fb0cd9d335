"""How a header was read before, so that the next file with it asks no question again."""

from collections.abc import Sequence
from typing import Any

from simcore.uploads.models import Upload

REMEMBERED = 200  # confirmed uploads of each kind
OF_ONE_FILE = ("from_s", "to_s")


def last_with_header(kind: str, columns: Sequence[str]) -> Upload | None:
    confirmed = Upload.objects.filter(kind=kind, record_id__isnull=False, is_sample=False)
    for pk, header in confirmed.values_list("pk", "account__columns")[:REMEMBERED]:
        if header == list(columns):
            return confirmed.get(pk=pk)
    return None


def mapping_of(upload: Upload) -> dict[str, Any]:
    """What its user chose, and the guesses that they confirmed when asked. The rest is found afresh in each file."""
    assert upload.account
    asked = {question["setting"] for question in upload.account["questions"]} - {"where"}  # which truck, each time
    confirmed = {key: value for key, value in upload.account["used"].items() if key in asked}
    of_one_file = {*OF_ONE_FILE, *(["where"] if upload.details.get("part") else [])}
    return {key: value for key, value in (confirmed | upload.settings).items() if key not in of_one_file}
