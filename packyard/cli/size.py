"""`packyard size`: which battery pays best for a power log."""

import argparse
from collections.abc import Iterator
from functools import partial
from typing import Any

from packyard.cli import inspect
from packyard.cli.common import add_command, aligned, load_cell, print_result, progress_bar, split_settings
from simcore.engine.battery.cell import DEFAULT_CELL
from simcore.engine.sizing.result import ENGINE_VERSION
from simcore.engine.sizing.settings import PRESETS, SizingSettings
from simcore.filekinds.profile import POWER_LOG


def register(commands: Any) -> None:
    summary = "find the battery that pays best for a truck's power log"
    parser = add_command(commands, "size", summary, run, SizingSettings, POWER_LOG.settings)
    parser.epilog = f"{parser.epilog}\n  {'cell=' + DEFAULT_CELL:<30} A built-in cell, or a cell file"
    parser.add_argument("file", metavar="FILE", help="the power log")
    parser.add_argument("--preset", choices=PRESETS, help="start from the settings of the published study")
    parser.add_argument("--cells", metavar="N", help="evaluate exactly this many cells")
    parser.add_argument("--method", choices=SizingSettings.declared()["method"].choices, help="how to search")


def run(options: argparse.Namespace) -> None:
    from simcore.engine.sizing.study import size_battery

    sizing, reader, other = split_settings(
        options.set, SizingSettings.declared(), POWER_LOG.settings.declared(), ["cell"]
    )
    flags = {key: getattr(options, key) for key in ("cells", "method") if getattr(options, key) is not None}
    settings = SizingSettings.parse(PRESETS.get(options.preset, {})).with_values(sizing | flags)
    cell = load_cell(other.get("cell", DEFAULT_CELL))
    reading = inspect.read(POWER_LOG, options.file, reader)
    with progress_bar("Sizing") as progress:
        result = size_battery(reading.settled().profile, cell, settings, progress=progress, detail=False).to_json()
    del result["detail"]
    result |= {
        "settings": settings.to_json(),
        "cell": cell.name,
        "profile": inspect.described(POWER_LOG, reading),
        "warnings": reading.warnings,
        "engine_version": ENGINE_VERSION,
    }
    print_result(options, result, partial(_summary, settings))


def _summary(settings: SizingSettings, result: dict[str, Any]) -> Iterator[str]:
    best, period = result["best"], f"over {settings.horizon_months} months"
    if result["worthwhile"]:
        share = f"{best['saving_percent']:.1f} % of the diesel cost"
        yield f"{best['cells']:,} cells save {best['saving']:,.0f} {period}, {share}."
    else:
        yield f"No pack tried pays. At best, {best['cells']:,} cells lose {-best['saving']:,.0f} {period}."
        if price := result["break_even_diesel_price_per_litre"]:
            now = settings.effective_diesel_price_per_litre
            yield f"Diesel would have to cost {price:,.2f} a litre, against {now:,.2f}."
    pack = "{series_cells} × {parallel_cells:.4g}, {voltage_v:,.0f} V, {capacity_kwh:,.1f} kWh, {mass_t:,.2f} t"
    months = ", ".join(map(str, best["replacement_months"]))
    yield from aligned(
        [
            ("Pack", pack.format(**best)),
            ("Investment", f"{best['investment']:,.0f}"),
            ("Payback month", "none" if best["payback_month"] is None else best["payback_month"]),
            ("Replaced in month", months or "never"),
            ("Avoided", f"{best['diesel_litres']:,.0f} L of diesel, {best['co2_t']:,.1f} t of CO2"),
            ("Total cost", f"{best['total_cost']:,.0f}, against {best['baseline_cost']:,.0f} on diesel alone"),
        ]
    )
    if result["space_limited"]:
        yield "Note: Space is the limit, and a larger pack might pay more."
    yield from (f"Note: {note}" for note in result["notes"])
    yield from inspect.account_lines(result["profile"])
