"""Workshop records, made through the same services as the pages use."""

from workshop.models import Layout, ModuleType
from workshop.services import diagnosis, repairs, stock, testing

WEAK_25 = {25: 2.6, 26: 3.9, 3: 3.65, 14: 4.2}  # a reference of 3.925 Ah


def spare(capacity_ah, key="6-cell", **fields):
    module = stock.add_module(ModuleType.objects.get(key=key), None, **fields)
    if capacity_ah is not None:
        testing.record(module, capacity_ah, None)
    return module


def diagnosed(codes="P0A80 P3023", results=WEAK_25, layout="prius-gen3"):
    pack = stock.add_pack("Pack", Layout.objects.get(key=layout), None)
    repair = repairs.open_repair(pack, None, codes)
    for position, capacity_ah in results.items():
        testing.record(pack.modules.get(position=position), capacity_ah, None)
    return repair


def accepted(repair):
    repairs.accept(repair, diagnosis.present_advice(repair)["digest"], None)
    return repair


def finished(repair, **road_test):
    repairs.record_swap(accepted(repair), [25], None)
    repairs.finish(repair, {"road_test_km": 20, **road_test}, None)
    return repair
