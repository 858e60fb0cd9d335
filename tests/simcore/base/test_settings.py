import json
from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from simcore.base.errors import InputError
from simcore.base.messages import Message, msg, nmsg
from simcore.base.settings import Settings, setting
from simcore.base.thinning import peaks_kept


@dataclass(frozen=True, kw_only=True)
class Example(Settings):
    price: float = setting(2.0, msg("Price"), msg("Help"), minimum=0, maximum=10)
    cents: float | None = setting(None, msg("Cents"), msg("Help"), instead_of="price")
    count: int = setting(1, msg("Count"), msg("Help"))
    unit: str = setting("MW", msg("Unit"), msg("Help"), choices={key: msg("Unit") for key in ("MW", "mW", "kW")})
    wet: bool = setting(False, msg("Wet"), msg("Help"))


def test_text_becomes_typed_values():
    parsed = Example.parse({"price": " 1e-1", "count": "3.0", "unit": "KW", "wet": "Yes"})
    assert parsed == Example(price=0.1, count=3, unit="kW", wet=True)
    assert type(parsed.count) is int


@pytest.mark.parametrize(
    ("key", "value"),
    [("price", text) for text in ("nan", "inf", "-1", "11", "", "two", True)]
    + [("count", "1.5"), ("unit", "mw"), ("wet", "maybe")],
)
def test_a_bad_value_is_refused_by_its_key(key, value):
    with pytest.raises(InputError, match=key) as refusal:
        Example.parse({key: value})
    assert refusal.value.setting == key


def test_a_mistyped_key_gets_a_suggestion():
    with pytest.raises(InputError, match=r"prize.*Did you mean price"):
        Example.parse({"prize": 1})


def test_a_setting_and_its_alternative_exclude_each_other():
    with pytest.raises(InputError, match="not both"):
        Example.parse({"price": 1, "cents": 100})
    in_cents = Example.parse({"cents": 100})
    assert Example.parse(in_cents.to_json()) == in_cents
    assert in_cents.with_values({"price": 3}).cents is None


def test_a_stored_message_reads_the_same_and_keeps_braces_in_values():
    message = msg("{what}: {name}", what=nmsg("{count} row", "{count} rows", 2), name="{x}")
    assert str(Message.from_json(json.loads(json.dumps(message.to_json())))) == "2 rows: {x}"


@given(st.integers(1, 5000), st.integers(0, 100))
def test_thinning_keeps_the_ends_and_the_extremes(count, seed):
    values = np.random.default_rng(seed).normal(size=count)
    kept = peaks_kept(values, buckets=50)
    assert len(kept) <= 102
    assert {0, count - 1, values.argmin(), values.argmax()} <= set(kept) <= set(range(count))
