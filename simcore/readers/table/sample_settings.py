"""The settings that choose among a log's samples, for the kinds that are plotted against time."""

from dataclasses import dataclass

from simcore.base.errors import InputError
from simcore.base.messages import msg
from simcore.base.settings import setting
from simcore.readers.table.settings import LogSettings

SAMPLES = msg("Time range and doubtful samples")
LEAVE_OUT_OR_KEEP = {"leave_out": msg("Leave them out"), "keep": msg("Keep them")}


@dataclass(frozen=True, kw_only=True)
class SampledLogSettings(LogSettings):
    from_s: float | None = setting(
        None,
        msg("Start at"),
        msg("Leaves out the rows before this time on the whole log's plot."),
        unit="s",
        minimum=0,
        group=SAMPLES,
    )
    to_s: float | None = setting(
        None,
        msg("End at"),
        msg("Leaves out the rows after this time on the whole log's plot."),
        unit="s",
        minimum=0,
        group=SAMPLES,
    )
    sentinels: str | None = setting(
        None,
        msg("Codes for no reading"),
        msg("Loggers write numbers such as 65535 or -9999 when a sensor gives nothing."),
        choices=LEAVE_OUT_OR_KEEP,
        group=SAMPLES,
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.to_s is not None and self.to_s <= (self.from_s or 0):
            raise InputError(msg("The time range is empty. Make to_s later than from_s, or clear it."), "to_s")
