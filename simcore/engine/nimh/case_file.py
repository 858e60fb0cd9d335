"""A case as JSON: what `packyard diagnose` reads."""

import re
from collections import Counter
from collections.abc import Iterator

from simcore.base.documents import a_list, a_number, a_text, an_object
from simcore.base.errors import InputError
from simcore.base.messages import msg
from simcore.engine.nimh.advice import Case, Spare
from simcore.engine.nimh.code_table import Kind
from simcore.engine.nimh.codes import Fault, read_codes
from simcore.engine.nimh.grading import Thresholds
from simcore.engine.nimh.layouts import LAYOUTS, Layout


def parse_case(data: object, thresholds: Thresholds) -> Case:
    given = an_object(data, "the case", ("name", "layout", "codes", "capacities_ah", "rest_voltages_v", "stock"))
    key = a_text(given.get("layout"), "layout")
    if (layout := LAYOUTS.get(key.lower())) is None:
        text = msg("There is no layout “{key}”. The layouts are: {known}.", key=key, known=", ".join(LAYOUTS))
        raise InputError(text, "layout")
    return Case(
        layout,
        _faults(given.get("codes") or []),
        _by_position(given.get("capacities_ah") or {}, "capacities_ah"),
        _stock(given.get("stock") or [], layout),
        _by_position(given.get("rest_voltages_v") or {}, "rest_voltages_v"),
        thresholds,
    )


def _faults(codes: object) -> list[Fault]:
    def found(text: str) -> Iterator[Fault]:
        if faults := read_codes(text):
            yield from faults
        elif re.fullmatch(r"\S*\d\S*", text):  # no line of a scanner's text, but a code typed very wrongly
            yield Fault(text.upper(), Kind.UNKNOWN, msg("This does not look like a fault code."))

    lines = [codes] if isinstance(codes, str) else a_list(codes, "codes")
    texts = [a_text(line, f"codes[{index}]") for index, line in enumerate(lines) if line != ""]
    return list({fault.label: fault for text in texts for fault in found(text)}.values())


def _by_position(values: object, field: str) -> dict[int, float]:
    results: dict[int, float] = {}
    for key, value in an_object(values, field).items():
        if not re.fullmatch(r"\s*-?[0-9]{1,6}\s*", key):
            raise InputError(msg("In {field}, “{key}” is not a position’s number.", field=field, key=key), field)
        if int(key) in results:
            raise InputError(msg("In {field}, position {key} stands twice.", field=field, key=key), field)
        if value is not None:
            results[int(key)] = a_number(value, f"{field}[{key}]")
    return results


def _stock(items: object, layout: Layout) -> list[Spare]:
    stock = []
    for index, item in enumerate(a_list(items, "stock")):
        field = f"stock[{index}]"
        spare = an_object(item, field, ("name", "capacity_ah", "type"))
        capacity_ah = (
            None if spare.get("capacity_ah") is None else a_number(spare["capacity_ah"], f"{field}.capacity_ah")
        )
        kind = (
            layout.module_type.key if spare.get("type") is None else _type_key(a_text(spare["type"], f"{field}.type"))
        )
        stock.append(Spare(a_text(spare.get("name"), f"{field}.name"), kind, capacity_ah))
    for name, count in Counter(spare.name for spare in stock).items():
        if count > 1:
            raise InputError(msg("The stock lists “{name}” more than once.", name=name), "stock")
    return stock


def _type_key(text: str) -> str:
    """From a type's key, its number of cells, or the key of a layout that has such modules."""
    key = text.lower()
    if layout := LAYOUTS.get(key) or LAYOUTS.get(f"prius-{key}"):
        return layout.module_type.key
    return f"{key}-cell" if key.isdecimal() else key
