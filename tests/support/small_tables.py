"""A small made-up table of each kind, in English, Portuguese, Spanish or German, and what reading it must give."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass, field

from tests.support.table_forms import Column

TIME = ("Time", "Hora", "Tiempo", "Zeit")
DATE = ("Date", "Data", "Fecha", "Datum")
VOLTAGE = ("Voltage", "Tensão", "Tensión", "Spannung")
CURRENT = ("Current", "Corrente", "Corriente", "Strom")
EXCEL_1970 = 25569


@dataclass
class Example:
    columns: list
    expected: dict
    found: Callable  # the same figures, from what a reader gives
    answers: dict = field(default_factory=dict)  # only to what the table really leaves open


def _moments(pick, step_s, count):
    """Through midnight, from a day that shows the order of day and month or from one that does not."""
    start = dt.datetime(2026, 3, pick([4, 14]), tzinfo=dt.UTC) - dt.timedelta(seconds=4 * step_s)
    return [start + dt.timedelta(seconds=step_s * row) for row in range(count)]


def _calendar(pick, moments, answers):
    """Ways to write moments: as the cells of one column, or as dates and times of day."""
    day = pick(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%d.%m.%Y", "%d-%b-%Y"])
    whole_minutes = not any(moment.second for moment in moments)
    clock = pick(["%H:%M:%S", "%I:%M:%S %p", "%H:%M:%S.%f"] + ["%H:%M"] * whole_minutes)
    if "%y" in day or (day.startswith(("%d/", "%m/", "%d.")) and max(moment.day for moment in moments) <= 12):
        answers["time_format"] = f"{day} {clock}"
    return [
        lambda m: [m.timestamp()],
        lambda m: [m.timestamp() * 1000],
        lambda m: [m.timestamp() / 86400 + EXCEL_1970],
        lambda m: [m.isoformat()],
        lambda m: [m.replace(tzinfo=None)],
        lambda m: [m.strftime(f"{day} {clock}")],
        lambda m: [m.strftime(day), m.strftime(clock)],
        lambda m: [m.date(), m.time()],
        lambda m: [m.timestamp() // 86400 + EXCEL_1970, m.strftime(clock)],
    ]


def _dated(write, moments, alone, apart):
    cells = list(zip(*map(write, moments), strict=True))
    return [Column(name, "", list(c)) for name, c in zip([alone] if len(cells) == 1 else apart, cells, strict=True)]


def _log_times(pick, language, count, answers):
    time, date, seconds = TIME[language], DATE[language], range(0, 10 * count, 10)
    if pick([True, False]):
        moments = _moments(pick, 10, count)
        return _dated(pick(_calendar(pick, moments, answers)), moments, pick([time, f"{date}/{time}"]), [date, time])
    counted = [Column(time, unit, [s / size for s in seconds]) for unit, size in (("s", 1), ("min", 60), ("h", 3600))]
    return [pick([*counted, Column(time, "", [f"47:{58 + s // 60}:{s % 60:02}" for s in seconds])])]


def _measured(pick, name, values, **factors):
    unit = pick(list(factors))
    return Column(name, unit, [round(float(value * factors[unit]), 10) for value in values])


def profile(pick, language):
    power_kw, answers = [0, 900, 1200, 1200.5, 600, -500, -1100.5, -300, 0, 40], {}
    power, traction, braking, heater = [
        ("Power", "Traction power", "Retard power", "Heater power"),
        ("Potência", "Potência de tração", "Potência de frenagem", "Aquecedor"),
        ("Potencia", "Tracción", "Frenado", "Potencia auxiliar"),
        ("Leistung", "Antriebsleistung", "Bremsleistung", "Heizleistung"),
    ][language]
    unit = dict([pick([("W", 1000), ("kW", 1), ("MW", 0.001), ("hp", 1.34102209)])])
    powers = [
        [_measured(pick, power, power_kw, **unit)],
        [Column(VOLTAGE[language], "V", [500.0] * 10), _measured(pick, CURRENT[language], power_kw, A=2)],
        [
            _measured(pick, traction, [max(kw, 0) for kw in power_kw], **unit),
            _measured(pick, braking, [max(-kw, 0) for kw in power_kw], **unit),
        ],
    ]
    return Example(
        _log_times(pick, language, 10, answers) + pick(powers) + pick([[], [Column(heater, "kW", [2.5] * 10)]]),
        {"step_s": [10] * 10, "power_kw": power_kw, "gaps": 0},
        lambda log: {"step_s": log.profile.step_s, "power_kw": log.profile.power_kw, "gaps": log.gaps},
        answers,
    )


def cell_log(pick, language, cells=1):
    current_a, answers = [0, 2, 2, 2.5, 0, -1.25, -3, -3, -3, 0], {}
    voltage_v = [cells * v for v in (1.3, 1.35, 1.36, 1.385, 1.33, 1.29, 1.24, 1.23, 1.22, 1.28)]
    temperature_c = [24 + row / 2 for row in range(10)]
    columns = [
        *_log_times(pick, language, 10, answers),
        _measured(pick, CURRENT[language], current_a, A=1, mA=1000),
        _measured(pick, VOLTAGE[language], voltage_v, V=1, mV=1000),
        Column(("Temperature", "Temperatura", "Temperatura", "Temperatur")[language], "°C", temperature_c),
    ]
    expected = {
        "step_s": [10] * 9 + [0],
        "current_a": current_a,
        "voltage_v": voltage_v,
        "temperature_c": temperature_c,
    }
    return Example(columns, expected, lambda log: {key: getattr(log, key) for key in expected}, answers)


def bench_log(pick, language):
    return cell_log(pick, language, cells=6)


def capacities(pick, language):
    names, capacity_ah = (
        pick([["A1", "A2", "B1", "B2", "C7"], ["1", "2", "3", "4", "5"]]),
        [5.2, 3.25, 6.5, 0.975, 4.55],
    )
    capacity, cycle, duration = [
        ("Capacity", "Cycle", "Discharge time"),
        ("Capacidade", "Ciclo", "Tempo de descarga"),
        ("Capacidad", "Ciclo", "Tiempo de descarga"),
        ("Kapazität", "Zyklus", "Entladezeit"),
    ][language]
    unit = dict([pick([("Ah", 1), ("mAh", 1000), ("%", 100 / 6.5)])])
    results = [
        [_measured(pick, capacity, capacity_ah, **unit)],
        [_measured(pick, f"{cycle} {n}", [ah * n / 2 for ah in capacity_ah], **unit) for n in (1, 2)],
        [
            _measured(pick, CURRENT[language], [2.5] * 5, A=1, mA=1000),
            _measured(pick, duration, [ah / 2.5 for ah in capacity_ah], h=1, min=60, s=3600),
        ],
    ]
    return Example(
        [Column(("Module", "Módulo", "Módulo", "Modul")[language], "", names), *pick(results)],
        dict(zip(names, capacity_ah, strict=True)),
        lambda sheet: {module.name: module.capacity_ah for module in sheet.modules},
    )


def block_log(pick, language):
    current_a = [0, 40, 80.5, 20, -30, -60.5, 10, 55]
    voltage_v = [[15.6 - (0.02 + 0.005 * block) * amps for amps in current_a] for block in range(4)]
    name = ("Block {} voltage", "Tensão do bloco {}", "Tensión del bloque {}", "Blockspannung {}")[language]
    unit = dict([pick([("V", 1), ("mV", 1000)])])
    columns = [
        *_log_times(pick, language, 8, answers := {}),
        _measured(pick, CURRENT[language], current_a, A=1),
        *(_measured(pick, name.format(block), volts, **unit) for block, volts in enumerate(voltage_v, 1)),
    ]
    return Example(
        columns,
        {"current_a": current_a, "time_s": list(range(0, 80, 10)), **dict(enumerate(voltage_v))},
        lambda log: {"current_a": log.current_a, "time_s": log.time_s, **dict(enumerate(log.voltage_v.T))},
        answers,
    )


def tariff(pick, language):
    per_kwh, moments = [0.12, 0.0955, -0.005, 0, 0.08, 1.2, 0.31, 0.25], _moments(pick, 3600, 8)
    answers = {"timezone": "UTC"}
    start, price = [("Start", "Price"), ("Início", "Preço"), ("Inicio", "Precio"), ("Beginn", "Preis")][language]
    units = {"EUR/kWh": 1, "€/MWh": 1000, "ct/kWh": 100}
    times = _dated(pick(_calendar(pick, moments, answers)), moments, start, [DATE[language], TIME[language]])
    return Example(
        [*times, _measured(pick, price, per_kwh, **units)],
        {"start_s": [moment.timestamp() for moment in moments], "length_s": [3600] * 8, "per_kwh": per_kwh},
        lambda prices: {
            "start_s": prices.start_s,
            "length_s": prices.end_s - prices.start_s,
            "per_kwh": prices.per_kwh,
        },
        answers,
    )


def stays(pick, language):
    vehicle, arrival, departure, soc, power = [
        ("Vehicle", "Arrival", "Departure", "State of charge", "Max power"),
        ("Veículo", "Chegada", "Saída", "Estado de carga", "Potência máxima"),
        ("Vehículo", "Llegada", "Salida", "Estado de carga", "Potencia máxima"),
        ("Fahrzeug", "Ankunft", "Abfahrt", "Ladestand", "Ladeleistung"),
    ][language]
    names, shares, max_kw = ["Van 1", "Van 2", "Bus 7", "Car 12"], [0.35, 0.5, 0.125, 0.8], [11, 7.4, 150, 22]
    moments, answers = _moments(pick, 5400, 8), {}
    write = pick(_calendar(pick, moments, answers))
    columns = [Column(vehicle, "", names)]
    for name, some in ((arrival, moments[:4]), (departure, moments[4:])):
        columns += _dated(write, some, name, [f"{DATE[language]} {name}", f"{TIME[language]} {name}"])
    columns += [_measured(pick, soc, shares, **{"%": 100}), _measured(pick, power, max_kw, kW=1, W=1000)]

    columns[-1].required = False

    def unix_s(text):
        moment = dt.datetime.fromisoformat(text)
        return moment.replace(tzinfo=moment.tzinfo or dt.UTC).timestamp()

    return Example(
        columns,
        {
            name: [moments[n].timestamp(), moments[n + 4].timestamp(), shares[n], max_kw[n]]
            for n, name in enumerate(names)
        },
        lambda sheet: {s.name: [unix_s(s.arrive), unix_s(s.leave), s.soc, s.max_kw] for s in sheet.stays},
        answers,
    )
