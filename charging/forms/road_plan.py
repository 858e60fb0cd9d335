from datetime import timedelta
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from charging import road_scenario
from charging.models import EvModel, Plan, Station, Vehicle
from simcore.access.models import User
from simcore.engine.charging.road_settings import RoadSettings
from simcore.pages import formats
from simcore.pages.forms import NumberField, setting_fields


class Ticked(forms.ModelMultipleChoiceField):
    widget = forms.CheckboxSelectMultiple

    def label_from_instance(self, record: Any) -> str:
        state = record.charge if isinstance(record, Vehicle) else record.tariff.name
        return " · ".join(filter(None, [formats.marked_sample(record.name, record.is_sample), state, record.place]))


class RoadPlanForm(forms.Form):
    vehicles = Ticked(Vehicle.objects.select_related("model"), label=_("Vehicles"))
    stations = Ticked(Station.objects.select_related("tariff"), label=_("Stations"))
    name = forms.CharField(label=_("Name"), max_length=200, required=False, help_text=_("Optional."))
    depart = forms.DateTimeField(
        label=_("Leaving at"), widget=forms.DateTimeInput({"type": "datetime-local"}, "%Y-%m-%dT%H:%M")
    )

    def __init__(self, kind: str, data: Any, original: Plan | None, only: Vehicle | None = None) -> None:
        super().__init__(data, initial=_copied(original) if original else _fresh())
        self.kind = kind
        if only:
            self.initial["vehicles"] = [only.pk]
        vehicles, stations = self._ticked("vehicles"), self._ticked("stations")
        self.zone = road_scenario.zone_of(stations) if stations else timezone.get_current_timezone()
        self.fields["depart"].help_text = gettext("Local time at the first station: %(zone)s.") % {"zone": self.zone}
        soon = timezone.localtime(timezone.now() + timedelta(hours=1), self.zone)
        self.initial["depart"] = soon.replace(minute=0, second=0, microsecond=0, tzinfo=None)
        self.priced = self._ask_battery_prices(vehicles, {station.tariff.currency for station in stations})
        self.settings = setting_fields(RoadSettings)
        if kind != Plan.Kind.GROUP:
            del self.settings["window_h"], self.settings["time_limit_s"]
        self.fields |= self.settings

    def _ticked(self, name: str) -> list[Any]:
        try:
            return list(self.fields[name].clean(self[name].value()))
        except forms.ValidationError:
            return []

    def _ask_battery_prices(self, vehicles: list[Vehicle], currencies: set[str]) -> dict[str, EvModel]:
        """Nothing is converted, so a battery priced in another currency is asked for in the plan's."""
        if len(currencies) != 1:
            return {}
        (currency,) = currencies
        priced = {
            f"battery_{vehicle.model_id}": vehicle.model for vehicle in vehicles if vehicle.model.currency != currency
        }
        for key, model in priced.items():
            self.fields[key] = NumberField(
                label=gettext("Battery of a %(model)s") % {"model": model},
                unit=formats.symbol(currency),
                min_value=0,
                initial=_last_price(model, currency),
                help_text=gettext("On record at %(price)s.")
                % {"price": formats.money(model.battery_price, model.currency)},
                error_messages={
                    "required": gettext("Give its price in %(currency)s, to count wear.") % {"currency": currency}
                },
            )
        return priced

    def full_clean(self) -> None:
        with timezone.override(self.zone):  # which also refuses a time that the clocks skip or repeat
            super().full_clean()

    def start(self, user: User) -> Plan:
        values = self.cleaned_data
        return road_scenario.start_road_plan(
            self.kind,
            list(values["vehicles"]),
            list(values["stations"]),
            values["depart"],
            user,
            name=values["name"],
            settings={key: values[key] for key in self.settings},
            battery_prices={model.name: values[key] for key, model in self.priced.items()},
        )


def _fresh() -> dict[str, Any]:
    """The user's own records, or the samples while there are none."""

    def ids(model: type[Vehicle | Station]) -> list[int]:
        everything = model.objects.values_list("pk", flat=True)
        return list(everything.filter(is_sample=False)) or list(everything)

    return {"vehicles": ids(Vehicle), "stations": ids(Station)}


def _copied(plan: Plan) -> dict[str, Any]:
    ticked = {name: list(getattr(plan, name).values_list("pk", flat=True)) for name in ("vehicles", "stations")}
    return {key: plan.scenario[key] for key in RoadSettings.declared() if key in plan.scenario} | ticked


def _last_price(model: EvModel, currency: str) -> float | None:
    last = Plan.objects.filter(vehicles__model=model, depot=None, scenario__currency=currency).first()
    ids = set(model.vehicles.values_list("pk", flat=True))
    return (
        next((item["battery_price"] for item in last.scenario["vehicles"] if item.get("id") in ids), None)
        if last
        else None
    )
