import json

import pytest

CASE = {"layout": "prius-gen3", "codes": ["P3023"], "capacities_ah": {"25": 2.6, "26": 3.9, "3": 3.65, "14": 4.2}}


@pytest.fixture
def case(tmp_path):
    def write(encoding="utf-8", **changes):
        (tmp_path / "case.json").write_text(json.dumps(CASE | changes), encoding=encoding)
        return tmp_path / "case.json"

    return write


def test_it_names_the_swap(shell, case):
    stock = [{"name": "old", "capacity_ah": 3.9, "type": "prius-gen1"}, {"name": "A7", "capacity_ah": 4.1, "type": 6}]
    assert "Put A7 (4.10 Ah) at position 25." in shell.text("diagnose", case("utf-16", stock=stock))


def test_thresholds_can_be_set(shell, case):
    settings = ["--set", "replace_of_nominal=0.3", "--set", "replace_of_reference=0.5"]
    assert shell.json("diagnose", case(), *settings)["verdict"] == "cause-not-found"


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"layout": "prius-9"}, "prius-9"),
        ({"capacities_ah": {"1": "full"}}, "capacities_ah[1]"),
        ({"capacities_ah": {"1": 3900}}, "mAh"),
        ({"capacities_ah": {"29": 4}}, "29"),
        ({"capacity_ah": {}}, "capacities_ah"),
        ({"stock": [{"name": "A"}, {"name": "A"}]}, "more than once"),
        ({"stock": [{"capacity_ah": 4}]}, "stock[0].name"),
    ],
)
def test_an_error_names_its_cause_and_never_hides_an_isolation_code(shell, case, changes, named):
    assert "isolation" not in shell.refusal("diagnose", case(**changes))
    message = shell.refusal("diagnose", case("utf-16", codes=["DTC:\nP0AA6"], **changes))
    assert named in message
    assert "isolation" in message
