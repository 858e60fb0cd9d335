from typing import Any

from simcore.engine.sizing.settings import SizingSettings
from simcore.pages import formats


class Stored:
    """A sizing report's inputs and result, with short names for the parts that are used most."""

    def __init__(self, inputs: dict[str, Any], result: dict[str, Any]) -> None:
        self.inputs, self.result = inputs, result
        self.best, self.detail = result["best"], result["detail"]
        self.settings = SizingSettings.parse(inputs["settings"])
        self.currency: str = inputs["mine"]["currency"]
        self.symbol = formats.symbol(self.currency)

    def money(self, value: float, digits: int = 0) -> str:
        return formats.money(value, self.currency, digits)

    def of_each_candidate(self, key: str) -> list[Any]:
        return [pack[key] for pack in self.result["candidates"]]
