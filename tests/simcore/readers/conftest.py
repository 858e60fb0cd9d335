import io

import openpyxl
import pytest

from simcore.readers.profile import ProfileSettings, read_profile


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Read text, bytes or a path as a profile. Every reading is also held to the promise that `used` makes."""
    upload = tmp_path_factory.mktemp("readers") / "upload"

    def read(content, **settings):
        if isinstance(content, str | bytes):
            upload.write_bytes(content.encode() if isinstance(content, str) else content)
            content = upload
        reading = read_profile(content, ProfileSettings.parse(settings))
        if reading.data is not None:
            again = read_profile(content, ProfileSettings.parse(reading.used))
            assert again.questions == ()
            assert again.data.profile.step_s.tolist() == reading.data.profile.step_s.tolist()
            assert again.data.profile.power_kw.tolist() == reading.data.profile.power_kw.tolist()
        return reading

    return read


@pytest.fixture(scope="session")
def samples(read):
    """The steps in seconds and the powers in kW of a file that must raise no question."""

    def samples(content, **settings):
        profile = read(content, **settings).settled().profile
        return profile.step_s.round(6).tolist(), profile.power_kw.round(6).tolist()

    return samples


@pytest.fixture(scope="session")
def guesses(read):
    """Each question's setting, with its guess."""
    return lambda content, **settings: {item.setting: item.guess for item in read(content, **settings).questions}


@pytest.fixture(scope="session")
def workbook():
    def workbook(**sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(stream := io.BytesIO())
        return stream.getvalue()

    return workbook
