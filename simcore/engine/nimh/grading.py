"""Grading a module's capacity, against its nominal one and against the rest of its pack."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from enum import StrEnum
from statistics import median

from simcore.base.errors import InputError
from simcore.base.messages import Message, msg
from simcore.base.settings import Settings, setting
from simcore.engine.nimh.layouts import Layout

ROUNDING_AH = 1e-9  # 40 % of 6.5 Ah must take in 2.6 Ah


def _share(default: float, label: Message, text: Message, **details: object) -> float:
    return setting(default, label, text, **{"minimum": 0, "maximum": 1, "percent": True, **details})


@dataclass(frozen=True, kw_only=True)
class Thresholds(Settings):
    """Only the two shares of nominal come from a measurement (dos Santos, UFSC, 2022), and that of one car."""

    replace_of_nominal: float = _share(
        0.40, msg("Replace, of nominal"), msg("A module at or under this share of its nominal capacity is replaced.")
    )
    watch_of_nominal: float = _share(
        0.47, msg("Watch, of nominal"), msg("A module under this share of its nominal capacity is watched.")
    )
    replace_of_reference: float = _share(
        2 / 3,
        msg("Replace, of the reference"),
        msg("A module at or under this share of the pack’s typical capacity is replaced."),
        assumed=True,
    )
    watch_of_reference: float = _share(
        0.75,
        msg("Watch, of the reference"),
        msg("A module under this share of the pack’s typical capacity is watched."),
        assumed=True,
    )
    spare_of_reference: float = _share(
        0.95,
        msg("Least for a replacement"),
        msg("A replacement holds at least this share of the reference."),
        maximum=2,
        assumed=True,
    )
    strong_of_reference: float = _share(
        1.25,
        msg("Remark on a replacement over"),
        msg("A replacement over this share of the reference is stronger than the pack can use."),
        minimum=1,
        maximum=5,
        assumed=True,
    )
    share_of_pack: float = _share(
        1 / 3,
        msg("Share that decides for the pack"),
        msg("With more of its modules to replace, the pack is condemned. With more to watch, it is worn."),
        assumed=True,
    )
    references: int = setting(
        2,
        msg("Modules for a reference"),
        msg("How many sound modules must be tested."),
        minimum=1,
        maximum=12,
        assumed=True,
    )
    references_to_condemn: int = setting(
        6,
        msg("Modules to condemn a pack"),
        msg("How many must be tested when the reference is itself low enough to replace."),
        minimum=1,
        maximum=12,
        assumed=True,
    )
    most_of_nominal: float = _share(
        1.3,
        msg("Highest believable result"),
        msg("A result over this share of nominal is refused as a slip."),
        minimum=1,
        maximum=3,
        assumed=True,
    )
    dead_cell_v: float = setting(
        0.9,
        msg("Sign of a dead cell"),
        msg("A module that rests this far under the others is remarked on. One cell is about 1.2 V."),
        unit="V",
        minimum=0.1,
        maximum=5,
        assumed=True,
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        pairs = [(f"replace_of_{base}", f"watch_of_{base}") for base in ("nominal", "reference")]
        for low, high in [*pairs, ("references", "references_to_condemn")]:
            if getattr(self, low) > getattr(self, high):
                raise InputError(msg("{low} cannot be above {high}.", low=low, high=high), low)


class Grade(StrEnum):
    REPLACE = "replace"
    WATCH = "watch"
    GOOD = "good"


GRADE_NAMES = {Grade.REPLACE: msg("Replace"), Grade.WATCH: msg("Watch"), Grade.GOOD: msg("Good")}


def at_most(capacity_ah: float, limit_ah: float) -> bool:
    return capacity_ah <= limit_ah + ROUNDING_AH


def check_capacity(capacity_ah: float, nominal_ah: float, thresholds: Thresholds) -> None:
    if not capacity_ah >= 0:
        raise InputError(msg("A capacity cannot be negative."))
    if not at_most(capacity_ah, thresholds.most_of_nominal * nominal_ah):
        raise InputError(
            msg(
                "{value:g} Ah is over {limit:.0f} % of the nominal {nominal:g} Ah. Is it in mAh?",
                value=capacity_ah,
                limit=100 * thresholds.most_of_nominal,
                nominal=nominal_ah,
            )
        )


def grade(
    capacity_ah: float, nominal_ah: float, reference_ah: float | None, thresholds: Thresholds
) -> tuple[Grade, Message]:
    """The grade, and the reason with its numbers. With no reference, only the nominal capacity counts."""
    figures = {"ah": capacity_ah, "of_nominal": 100 * capacity_ah / nominal_ah}
    held = msg("{ah:.2f} Ah is {of_nominal:.0f} % of nominal", **figures)
    bases = {"nominal": nominal_ah}
    if reference_ah:
        share = 100 * capacity_ah / reference_ah
        held = msg(
            "{ah:.2f} Ah is {of_nominal:.0f} % of nominal and {share:.0f} % of the reference", **figures, share=share
        )
        bases["reference"] = reference_ah
    names = {"nominal": msg("nominal"), "reference": msg("the reference")}
    for base, base_ah in bases.items():
        if at_most(capacity_ah, (limit := getattr(thresholds, f"replace_of_{base}")) * base_ah):
            text = msg("{held}: at or under {limit:.0f} % of {base}.", held=held, limit=100 * limit, base=names[base])
            return Grade.REPLACE, text
    for base, base_ah in bases.items():
        if not at_most((limit := getattr(thresholds, f"watch_of_{base}")) * base_ah, capacity_ah):
            return Grade.WATCH, msg(
                "{held}: under {limit:.0f} % of {base}.", held=held, limit=100 * limit, base=names[base]
            )
    return Grade.GOOD, msg("{held}.", held=held)


@dataclass(frozen=True)
class Reference:
    """The pack's typical capacity: the median of the tested modules that no code suspects."""

    capacity_ah: float | None
    tested: tuple[int, ...]
    untested: tuple[int, ...]  # the positions that could add to it
    needed: int  # how many more


def find_reference(
    layout: Layout, suspects: Collection[int], capacities_ah: Mapping[int, float], thresholds: Thresholds
) -> Reference:
    pool = [position for position in layout.positions if position not in suspects]
    if len(pool) < thresholds.references_to_condemn:
        pool = list(layout.positions)
    tested = tuple(position for position in pool if position in capacities_ah)
    capacity_ah, wanted = None, min(thresholds.references, len(pool))
    if len(tested) >= wanted:
        capacity_ah = median(capacities_ah[position] for position in tested)
        if at_most(capacity_ah, thresholds.replace_of_nominal * layout.module_type.nominal_ah):
            wanted = min(thresholds.references_to_condemn, len(pool))
    untested = tuple(position for position in pool if position not in capacities_ah)
    return Reference(capacity_ah, tested, untested, max(0, wanted - len(tested)))
