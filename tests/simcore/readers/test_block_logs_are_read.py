import pytest

from simcore.base.errors import InputError
from simcore.filekinds.block_log import BlockLogSettings, read_ranked
from tests.support.block_logs import GEN4_CELLS, as_csv, drive

WEAK_11 = drive(extra_mohm={11: 0.4}, rows=60)


@pytest.fixture
def ranked(tmp_path):
    def ranked(text, **settings):
        (path := tmp_path / "log").write_text(text, encoding="utf-8")
        reading = read_ranked(path, BlockLogSettings.parse(settings))
        if reading.data:
            assert read_ranked(path, BlockLogSettings.parse(reading.used)).settled() == reading.data
        return reading

    return ranked


@pytest.mark.parametrize(
    ("block", "current"),
    [
        ("Battery Block Voltage -V{:02}", "Batt Pack Current Val"),
        ("Battery Block Vol -V{:02}", "Power Resource IB"),
        ("HV Battery Block-{:02} Voltage", "HV Battery Current"),
        ("Hybrid Battery Block {} Voltage (V)", "Hybrid Battery Current"),
        ("[PRIUS 3]Battery Block Voltage -V{:02}(V)", "[PRIUS 3]Batt Pack Current Val(Amp)"),
        ("V{:02}", "Amps"),
        ("m{}v", "Bty_Curr"),
        ("block_{}_v", "current_a"),
        ("Tensão do bloco {}", "Corrente"),
        ("Blockspannung {} [V]", "Strom [A]"),
    ],
)
def test_each_scanner_s_spelling_is_known_and_look_alikes_are_not_blocks(ranked, block, current):
    header, *rows = as_csv(*WEAK_11, block, current).splitlines()
    others = ",Battery block minimum voltage,Block 1 resistance,m1r,Block 2 (°C),12V battery,MG1 current"
    ranking = ranked("\n".join([header + others, *(row + ",14,0.02,0.02,25,14,3" for row in rows)])).settled()
    assert (len(ranking.sag_mohm), ranking.weakest_blocks[0]) == (14, 11)


def test_blocks_follow_their_numbers_not_their_places(ranked):
    mirrored = "".join(",".join(line.split(",")[::-1]) + "\n" for line in as_csv(*WEAK_11).splitlines())
    assert ranked(mirrored).settled().weakest_blocks[0] == 11


def test_unknown_names_are_asked_about_and_one_answer_finds_all_blocks(ranked):
    text = as_csv(*WEAK_11, "Pair {}")
    assert [question.setting for question in ranked(text).questions] == ["first_block"]
    assert ranked(text, first_block="Pair 1").settled().weakest_blocks[0] == 11


def test_glitches_and_dropouts_are_skipped_and_counted(ranked):
    voltage_v, current_a = (values.copy() for values in WEAK_11)
    current_a[[3, 9]], voltage_v[20, 1] = -327.68, 0
    reading = ranked(as_csv(voltage_v, current_a))
    assert (reading.rows, [skipped.lines for skipped in reading.skipped]) == (57, [(5, 11), (22,)])
    assert reading.settled().standing_out == (11,)


def test_a_reversed_current_is_asked_about(ranked):
    reading = ranked(as_csv(WEAK_11[0], -WEAK_11[1]))
    assert [(question.setting, question.guess) for question in reading.questions] == [("sign", "negative")]
    assert reading.data.weakest_blocks[0] == 11


def test_unequal_blocks_need_a_layout_with_as_many_blocks(ranked):
    text = as_csv(*drive(GEN4_CELLS, {8: 0.4}))
    with pytest.raises(InputError, match=r"unequal.*layout=prius-gen4"):
        ranked(text).settled()
    assert ranked(text, layout="prius-gen4").settled().weakest_blocks[0] == 8
    with pytest.raises(InputError, match=r"9 blocks.*has 14"):
        ranked(text, layout="prius-gen3")


def test_a_missing_block_is_named_and_spare_ones_are_left_out(ranked):
    with pytest.raises(InputError, match="no column for block 4"):
        ranked(as_csv(*WEAK_11).replace("V04", "Speed"))
    voltage_v = WEAK_11[0].copy()
    voltage_v[:, 12:] = 0
    reading = ranked(as_csv(voltage_v, WEAK_11[1]))
    assert len(reading.settled().sag_mohm) == 12
    assert "“V13” holds no voltage" in " ".join(map(str, reading.warnings))


@pytest.mark.parametrize("name", ["prius-c-blocks-0.csv", "prius-c-blocks-4.csv"])
def test_real_logs_agree_with_the_car_s_own_resistances(shell, shared_data, name):
    result = shell.json("inspect", "block-log", shared_data / "workshop" / name)
    assert (result["weakest_blocks"][0], result["weakest_blocks"][-1]) == (6, 5)
    assert any("Blocks 5 and 6" in warning for warning in result["warnings"])
