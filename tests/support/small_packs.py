"""Repairs of an eight-module pack, small enough to work out by hand. Its nominal 10 Ah makes 1 Ah 10 %."""

from workshop.models import Layout, ModuleType
from workshop.services import repairs, stock, testing


def small_layout():
    kind, _ = ModuleType.objects.get_or_create(key="ten", name="Ten", cells=6, nominal_ah=10)
    return Layout.objects.get_or_create(key="small", name="Small", module_type=kind, defaults={"blocks": [2] * 4})[0]


def spare(capacity_ah, **fields):
    module = stock.add_module(small_layout().module_type, None, **fields)
    if capacity_ah is not None:
        testing.record(module, capacity_ah, None)
    return module


def repair_with(capacities_ah, codes="", *, is_sample=False):
    pack = stock.add_pack("Pack", small_layout(), None, is_sample=is_sample)
    repair = repairs.open_repair(pack, None, codes)
    for module, capacity_ah in zip(pack.modules.order_by("position"), capacities_ah, strict=True):
        if capacity_ah is not None:
            testing.record(module, capacity_ah, None)
    return repair
