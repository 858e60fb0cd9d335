"""Making charging positive: by a column of directions, a setting, ZKETECH's list of steps, or else the voltage."""

import re
from itertools import groupby

import numpy as np
import polars as pl

from simcore.base.messages import msg
from simcore.readers.cycler import evidence
from simcore.readers.cycler.columns import DIRECTION_ROLE
from simcore.readers.cycler.settings import SIGNS
from simcore.readers.table.account import Account
from simcore.readers.table.rows import Floats, Rows
from simcore.readers.table.table import Column, Table

_DISCHARGING = r"(?i)^(d|dis|-1)$|^d-|disch|dchg|dsg|\bdch\b|descarg|entlad"
_CHARGING = r"(?i)^(c|ch|\+?1)$|^c-|charg|chg|\bcha\b|carg|lade|ladung"
_LISTED_STEP = re.compile(r"\*\d+(?:-\d+)?\W+([CD])-")
_MOSTLY = 0.9


def with_charging_positive(
    step_s: Floats, current_a: Floats, voltage_v: Floats, rows: Rows, column: Column | None, account: Account
) -> Floats:
    stated = _stated_directions(current_a, rows, column, account)
    sign = account.given("sign")
    if stated is not None and evidence.has_one_sign(current_a):
        if sign:
            account.warn(msg("A column gives each row's direction, so the setting sign was not used."))
        return np.where(stated == 0, current_a, stated * np.abs(current_a))
    if sign is None and stated is not None:
        sign = "positive" if stated @ current_a >= 0 else "negative"
    sign = sign or _sign_by_preamble(rows.table, current_a, voltage_v) or _ask(step_s, current_a, voltage_v, account)
    account.use("sign", sign)
    if sign == "unsigned":
        return evidence.directions(current_a, voltage_v) * np.abs(current_a)
    return current_a if sign == "positive" else 0.0 - current_a


def _stated_directions(current_a: Floats, rows: Rows, given: Column | None, account: Account) -> Floats | None:
    """From the column that says “charge” or “discharge” wherever current flows, whatever its name."""
    flowing = evidence.flowing_sign(current_a) != 0
    if not flowing.any():
        return None
    for column in [given] if given else rows.labels:
        text = rows.text(column).fill_null("")
        discharging = text.str.contains(_DISCHARGING)
        stated = ((text.str.contains(_CHARGING) & ~discharging).cast(pl.Float64) - discharging).to_numpy()
        # One word all the way down may be a unit (C) or the test's name.
        varies = given or text.n_unique() > 1 or DIRECTION_ROLE.is_named_by(column.heading)
        if varies and (stated[flowing] != 0).mean() >= _MOSTLY:
            account.use("direction", column.name)
            return stated
    if given:
        question = msg("“{column}” does not say charge or discharge. Which column does?", column=given.name)
        account.ask("direction", question, rows.table.names)
    return None


def _sign_by_preamble(table: Table, current_a: Floats, voltage_v: Floats) -> str | None:
    matches = (_LISTED_STEP.match(",".join(row.cells)) for row in table.preamble)
    listed = [direction for direction, _ in groupby(1 if match[1] == "C" else -1 for match in matches if match)]
    if not listed or not evidence.has_one_sign(current_a):
        return None
    if len(listed) == 1:
        return "positive" if listed[0] * current_a.sum() >= 0 else "negative"
    seen = evidence.directions(current_a, voltage_v)
    return "unsigned" if [direction for direction, _ in groupby(seen[seen != 0])] == listed else None


def _ask(step_s: Floats, current_a: Floats, voltage_v: Floats, account: Account) -> str:
    sign = evidence.likeliest_sign(step_s, current_a, voltage_v)
    if sign == "negative":
        text = msg("The voltage falls with a positive current, or rises with a negative one. Is charging negative?")
        account.ask("sign", text, SIGNS, sign)
    elif sign == "unsigned":
        text = msg(
            "The current never changes sign, yet the voltage shows both charging and discharging. Is it unsigned?"
        )
        account.ask("sign", text, SIGNS, sign)
    return sign
