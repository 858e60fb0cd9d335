"""How to read a price file. Each setting is found from the file when it is left empty."""

from dataclasses import dataclass
from functools import cache
from zoneinfo import available_timezones

from simcore.base.errors import InputError
from simcore.base.messages import msg
from simcore.base.settings import setting
from simcore.readers.table.settings import FILE_FORM, MORE_COLUMNS, TimedTableSettings
from simcore.readers.tariff.units import find_price_unit

PRICE_UNITS = {
    "kWh": msg("Per kWh"),
    "MWh": msg("Per MWh"),
    "cents/kWh": msg("Cents or pence per kWh"),
}


@dataclass(frozen=True, kw_only=True)
class TariffSettings(TimedTableSettings):
    time: str | None = setting(None, msg("Start column"), msg("When each price begins to apply."), column=True)
    price: str | None = setting(None, msg("Price column"), msg("The price of energy in each period."), column=True)
    end: str | None = setting(
        None,
        msg("End column"),
        msg("When each price stops applying. Without it, the length of a period is found from the starts."),
        column=True,
        group=MORE_COLUMNS,
    )
    series: str | None = setting(
        None, msg("Series"), msg("The area or rate to read, where the file has several, such as SE3.")
    )
    price_unit: str | None = setting(
        None, msg("Price unit"), msg("The unit of the prices in the file."), choices=PRICE_UNITS
    )
    timezone: str | None = setting(
        None, msg("Time zone"), msg("The zone of the file's local times, such as Europe/Lisbon or UTC.")
    )
    period_minutes: int | None = setting(
        None,
        msg("Length of a period"),
        msg("How long each price lasts, where the file does not show it."),
        unit="min",
        minimum=1,
        maximum=1440,
        group=FILE_FORM,
    )

    def __post_init__(self) -> None:
        # People write the unit as their file does, such as EUR/MWh or p/kWh.
        if isinstance(self.price_unit, str) and (unit := find_price_unit(self.price_unit)):
            object.__setattr__(self, "price_unit", unit)
        super().__post_init__()
        if self.timezone is None:
            return
        if (name := zone_named(self.timezone)) is None:
            text = msg("“{name}” is not a time zone. Give a name such as Europe/Lisbon or UTC.", name=self.timezone)
            raise InputError(text, "timezone")
        object.__setattr__(self, "timezone", name)


def zone_named(name: str) -> str | None:
    return _zones().get(name.lower().replace(" ", "_"))


@cache
def _zones() -> dict[str, str]:
    return {name.lower(): name for name in available_timezones() - {"localtime", "Factory"}}
