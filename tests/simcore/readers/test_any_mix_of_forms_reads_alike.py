"""A table of each kind, written in random combinations of the forms that people save."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simcore.base.errors import InputError
from simcore.readers.blocks import BlockSettings, read_blocks
from simcore.readers.capacities import CapacitySettings, read_capacities
from simcore.readers.cycler import BenchLogSettings, CellLogSettings, read_bench_log, read_cell_log
from simcore.readers.profile import ProfileSettings, read_profile
from simcore.readers.stays import StaySettings, read_stays
from simcore.readers.tariff import TariffSettings, read_tariff
from tests.support import small_tables, table_forms

KINDS = {
    "profile": (small_tables.profile, read_profile, ProfileSettings),
    "cell-log": (small_tables.cell_log, read_cell_log, CellLogSettings),
    "bench-log": (small_tables.bench_log, read_bench_log, BenchLogSettings),
    "capacities": (small_tables.capacities, read_capacities, CapacitySettings),
    "block-log": (small_tables.block_log, read_blocks, BlockSettings),
    "tariff": (small_tables.tariff, read_tariff, TariffSettings),
    "stays": (small_tables.stays, read_stays, StaySettings),
}


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.parametrize("kind", KINDS)
def test_any_mix_of_forms_gives_the_clean_result(kind, seed, tmp_path):
    make, read, declared = KINDS[kind]
    pick = random.Random(f"{kind} {seed}").choice
    language = pick(range(4))
    example = make(pick, language)
    saved = table_forms.save(pick, example.columns, language)
    print(*saved.forms, sep="\n")  # shown when the test fails
    (path := tmp_path / "upload").write_bytes(saved.content)

    reading, answers = read(path, declared()), example.answers | saved.answers
    if reading.questions:
        assert not [question for question in reading.questions if question.setting not in answers]
        reading = read(path, declared.parse({item.setting: answers[item.setting] for item in reading.questions}))

    # What a reading says that it used must give the same again, with no question.
    for data in (reading.settled(), read(path, declared.parse(reading.used)).settled()):
        found = example.found(data)
        assert found.keys() == example.expected.keys()
        for key, expected in example.expected.items():
            assert found[key] == pytest.approx(expected, rel=0, abs=1e-4), key


PIECES = [*',;\t"\n\n -.:/', "0", "10", "1.200", "1e999", "08:00", "14/03/2026", "kW", "time", "power", "Total", "\0"]


@settings(max_examples=100)
@given(
    header=st.sampled_from(["", "time,power_kw\n", "duration_s;voltage;current\n", "Date,Time,traction,braking\n"]),
    pieces=st.lists(st.sampled_from([*PIECES, "0,5\n", "10,-7\n", "1;2;3\n"]), max_size=30),
)
def test_nonsense_gives_a_sound_profile_a_question_or_a_refusal(read, header, pieces):
    try:
        reading = read(header + "".join(pieces))
    except InputError:
        return
    if reading.data is None:
        assert any(question.guess is None for question in reading.questions)
    else:
        assert (reading.data.profile.step_s > 0).all()
        assert reading.data.profile.traction_kwh >= 0
