import hashlib
import io
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import Any

import numpy as np
from django.core.files import File
from django.db import transaction

from simcore.access.models import User
from simcore.access.permissions import Area
from simcore.base.errors import InputError
from simcore.base.messages import msg
from simcore.base.progress import Progress, stage
from simcore.jobs import services as jobs
from simcore.jobs.kinds import JobKind, Store
from simcore.jobs.models import Job
from simcore.readers.table.limits import check_bytes
from simcore.records import Record
from simcore.uploads import account
from simcore.uploads.kinds import UPLOAD_KINDS, DetailsForm, UploadKind
from simcore.uploads.models import Upload, delete_after_commit


def receive(kind: UploadKind, file: File, user: User | None, details: Mapping[str, Any], **more: Any) -> Upload:
    """Keep the file, as yet unread."""
    check_bytes(file.size)
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    name = PurePath(file.name or kind.name)
    return Upload.objects.create(
        kind=kind.name,
        name=name.name,
        file=file,
        size_bytes=file.size,
        sha256=digest.hexdigest(),
        details={"name": name.stem[:100], **details},
        created_by=user,
        **more,
    )


@transaction.atomic
def start_reading(upload: Upload, settings: Mapping[str, Any], user: User | None, *, confirm: bool = False) -> None:
    """Read it with these settings. With `confirm`, a reading that raises no question needs no preview."""
    given = upload.definition.settings.parse(settings).to_json()
    earlier_job_id = _still_open(upload).job_id
    upload.settings = {key: value for key, value in given.items() if key in settings}
    upload.job = jobs.start(READ_UPLOAD.name, user, upload_id=upload.pk, kind=upload.kind, confirm=confirm)
    upload.save(update_fields=["settings", "details", "job"])
    Job.objects.filter(pk=earlier_job_id or 0).delete()


@transaction.atomic
def copy_to_read_again(upload: Upload, user: User) -> Upload:
    """A new upload of the same stored file, since reports may rest on the confirmed reading."""
    same = {key: getattr(upload, key) for key in ("kind", "name", "size_bytes", "sha256", "details")}
    copy = Upload.objects.create(**same, file=upload.file.name, created_by=user)
    start_reading(copy, upload.settings, user)
    return copy


@transaction.atomic
def confirm_reading(upload: Upload, details: DetailsForm) -> Record:
    if _still_open(upload).job_id != upload.job_id:
        raise InputError(msg("The file has been read again meanwhile. Check the new preview."))
    if upload.summary is None:
        raise InputError(msg("Answer the questions about the file first."))
    record = details.keep(upload)
    upload.record_id = record.pk
    upload.save(update_fields=["details", "record_id"])
    return record


def _still_open(upload: Upload) -> Upload:
    current = Upload.objects.select_for_update().get(pk=upload.pk)
    if current.is_confirmed:
        raise InputError(msg("This upload is already confirmed."))
    return current


@dataclass(frozen=True)
class FileRead:
    """A reading, ready to be stored."""

    settings: Mapping[str, Any]
    account: dict[str, Any]
    summary: dict[str, Any] | None = None
    arrays: io.BytesIO | None = None


def read_file(kind: UploadKind, path: Path, settings: Mapping[str, Any], progress: Progress) -> FileRead:
    reading = kind.reader.read(path, kind.settings.parse(settings), stage(progress, 0, 0.9))
    if reading.data is None:
        return FileRead(settings, account.to_json(reading))
    digest, packed = kind.digest(reading.data), io.BytesIO()
    np.savez(packed, allow_pickle=False, **digest.arrays)
    return FileRead(settings, account.to_json(reading), digest.summary, packed)


def keep_reading(upload: Upload, read: FileRead, *, confirm: bool) -> None:
    delete_after_commit(upload.arrays)
    upload.settings, upload.account, upload.summary = read.settings, read.account, read.summary
    upload.arrays = File(read.arrays, "arrays") if read.arrays else ""
    upload.save(update_fields=["settings", "account", "summary", "arrays"])
    if confirm and not read.account["questions"]:
        details = upload.definition.details_form(upload.details)
        if not details.is_valid():
            field, errors = next(iter(details.errors.items()))
            raise InputError(msg("{field}: {error}", field=field, error=str(errors[0])), field)
        confirm_reading(upload, details)


def read_upload(progress: Progress, upload_id: int, kind: str, confirm: bool) -> Store:
    upload = Upload.objects.get(pk=upload_id)
    read = read_file(UPLOAD_KINDS[kind], Path(upload.file.path), upload.settings, progress)
    return lambda: keep_reading(upload, read, confirm=confirm)


def _area(arguments: Mapping[str, Any]) -> Area:
    return UPLOAD_KINDS[arguments["kind"]].area


READ_UPLOAD = JobKind("read-upload", _area, read_upload)
