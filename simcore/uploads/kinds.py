from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from django.forms import Form
from numpy.typing import NDArray

from simcore.access.permissions import Area
from simcore.base.settings import Settings
from simcore.filekinds.kind import FileKind
from simcore.records import Record
from simcore.registry import Registry
from simcore.reports.document import Document

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

    from simcore.uploads.models import Upload


@dataclass(frozen=True)
class Digest:
    """What is kept of a reading's data: a small summary as JSON for pages, and arrays for later jobs."""

    summary: dict[str, Any]
    arrays: Mapping[str, NDArray[Any]]


class DetailsForm(Form):
    """What a file does not say about itself, such as whose it is."""

    @classmethod
    def of_part(cls, details: Mapping[str, Any], value: str) -> dict[str, Any]:
        """The details for the rows of a split file that have this value."""
        return {**details, "name": f"{str(details.get('name', ''))[:60]} {value}"[:100], "part": value}

    @classmethod
    def reader_settings(cls, details: Mapping[str, Any]) -> dict[str, Any]:
        """What the details, as typed so far, can tell the reader."""
        return {}

    def keep(self, upload: "Upload") -> Record:
        """Turn the confirmed upload into a record. Runs in a transaction; an `InputError` refuses it."""
        raise NotImplementedError


@dataclass(frozen=True)
class UploadKind:
    reader: FileKind
    title: "StrOrPromise"
    guide_template: str  # says what such a file holds
    area: Area
    digest: Callable[[Any], Digest]
    describe: Callable[[dict[str, Any]], Document]  # from the summary
    details_form: type[DetailsForm]
    record_model: type[Record]

    @property
    def name(self) -> str:
        return self.reader.name

    @property
    def settings(self) -> type[Settings]:
        return self.reader.settings


UPLOAD_KINDS = Registry[UploadKind]()
