"""Where the vehicles and stations of a road plan are, and how far each vehicle reaches."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

from simcore.engine.charging.road.model import EARTH_RADIUS_KM
from simcore.engine.charging.road_settings import RoadSettings
from simcore.reports import charts
from simcore.reports.charts import Chart, Trace

Record = Mapping[str, Any]

KM_PER_DEGREE = math.radians(EARTH_RADIUS_KM)
_MOST_LABELS = 12
_NAME_ON_HOVER = "%{text}<extra></extra>"


def chart(inputs: Record, result: Record) -> Chart:
    """Of each vehicle in `result`, only its name, role and reach_km are used."""
    given = {str(vehicle["name"]).strip(): vehicle for vehicle in inputs["vehicles"]}
    vehicles = [
        {**given[vehicle["name"]], **{key: vehicle[key] for key in ("name", "role", "reach_km")}}
        for vehicle in result["vehicles"]
    ]
    stations = inputs["stations"]
    if all(place.get("position_km") is not None for place in (*vehicles, *stations)):
        return _along_the_road(vehicles, stations)
    return _by_coordinates(vehicles, stations, float(inputs.get("road_factor", RoadSettings().road_factor)))


def _by_role(vehicles: Sequence[Record]) -> Iterator[tuple[str, str, list[Record]]]:
    for label, colour, roles in (
        (_("Buyers"), charts.ACCENT, ("buy",)),
        (_("Sellers"), charts.SECOND, ("sell",)),
        (_("Parked or holding"), charts.MUTED, ("park", "hold")),
    ):
        if members := [vehicle for vehicle in vehicles if vehicle["role"] in roles]:
            yield label, colour, members


def _names(places: Sequence[Record]) -> list[str]:
    return [charts.text(str(place["name"])) for place in places]


def _marks(label: str, places: Sequence[Record], x: list[Any], y: list[Any], colour: str, **more: Any) -> Trace:
    marker = {"size": 10, "symbol": "square" if colour == charts.INK else "circle"}
    style = {"text": _names(places), "hovertemplate": _NAME_ON_HOVER, "legendgroup": label, "cliponaxis": False}
    return charts.points(label, x, y, colour, marker=marker, **style, **more)


def _reach(label: str, x: list[Any], y: list[Any], colour: str, width: float) -> Trace:
    style = {"line": {"width": width}, "opacity": 0.4, "hoverinfo": "skip", "showlegend": False, "legendgroup": label}
    return charts.line(_("%(vehicles)s: reach") % {"vehicles": label}, x, y, colour, **style)


def _along_the_road(vehicles: Sequence[Record], stations: Sequence[Record]) -> Chart:
    rows = {vehicle["name"]: row for row, vehicle in enumerate(vehicles, start=1)}
    stations_km = [station["position_km"] for station in stations]
    traces = [_marks(_("Stations"), stations, stations_km, [0] * len(stations), charts.INK)]
    for label, colour, members in _by_role(vehicles):
        x: list[float | None] = []
        y: list[int | None] = []
        for vehicle in members:
            x += [round(vehicle["position_km"] + side * vehicle["reach_km"], 2) for side in (-1, 1)] + [None]
            y += [rows[vehicle["name"]], rows[vehicle["name"]], None]
        traces.append(_reach(label, x, y, colour, 6))
        traces.append(_marks(label, members, [vehicle["position_km"] for vehicle in members], y[::3], colour))
    places_km = [*stations_km, *(vehicle["position_km"] for vehicle in vehicles)]
    # A reach of hundreds of km would crowd the stations into one spot.
    margin_km = 1 + min(max(vehicle["reach_km"] for vehicle in vehicles), max(places_km) - min(places_km) + 20)
    guide = {"type": "line", "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    layout = {
        "xaxis": charts.axis(
            _("Position along the road (km)"),
            range=[min(places_km) - margin_km, max(places_km) + margin_km],
            showgrid=False,
            zeroline=False,
        ),
        "yaxis": {
            "tickvals": [0, *rows.values()],
            "ticktext": [_("Stations"), *_names(vehicles)],
            "range": [len(rows) + 0.6, -0.6],
            "showgrid": False,
            "zeroline": False,
        },
        "shapes": [guide | {"x0": km, "x1": km, "line": {"color": "@line", "width": 1}} for km in stations_km],
        "hovermode": "closest",
    }
    caption = _("Each bar is a vehicle’s reach. It can get to every station whose line the bar crosses.")
    return Chart(_("Vehicles and their reach"), traces, layout, caption, wide=True, tall=len(rows) > _MOST_LABELS)


def _by_coordinates(vehicles: Sequence[Record], stations: Sequence[Record], road_factor: float) -> Chart:
    everything = [*vehicles, *stations]
    labels = {"mode": "markers+text", "textposition": "top center"} if len(everything) <= _MOST_LABELS else {}

    def marks(label: str, places: Sequence[Record], colour: str) -> Trace:
        x, y = ([place[key] for place in places] for key in ("longitude", "latitude"))
        return _marks(label, places, x, y, colour, **labels)

    traces = [marks(_("Stations"), stations, charts.INK)]
    for label, colour, members in _by_role(vehicles):
        rings = [point for vehicle in members for point in _ring(vehicle, vehicle.get("road_factor") or road_factor)]
        traces.append(_reach(label, [x for x, _y in rings], [y for _x, y in rings], colour, 1.5))
        traces.append(marks(label, members, colour))
    stretch = _stretch(sum(place["latitude"] for place in everything) / len(everything))
    layout = {
        "xaxis": charts.axis(_("Longitude (°)"), range=_span(everything, "longitude"), zeroline=False),
        "yaxis": charts.axis(
            _("Latitude (°)"), range=_span(everything, "latitude"), zeroline=False, scaleanchor="x", scaleratio=stretch
        ),
        "hovermode": "closest",
    }
    caption = _(
        "Each ring is a vehicle’s reach in a straight line. Zoom out to see those that are wider than the plot."
    )
    return Chart(_("Vehicles and their reach"), traces, layout, caption, wide=True, tall=True)


def _span(places: Sequence[Record], key: str) -> list[float]:
    low, high = min(place[key] for place in places), max(place[key] for place in places)
    margin = max((high - low) / 2, 0.02)
    return [low - margin, high + margin]


def _stretch(latitude: float) -> float:
    """How much longer a degree of latitude is than one of longitude."""
    return 1 / max(math.cos(math.radians(latitude)), 0.01)


def _ring(vehicle: Record, road_factor: float) -> Iterator[tuple[float | None, float | None]]:
    radius = vehicle["reach_km"] / road_factor / KM_PER_DEGREE
    for angle in map(math.radians, range(0, 361, 6)):
        east = radius * _stretch(vehicle["latitude"]) * math.cos(angle)
        yield round(vehicle["longitude"] + east, 5), round(vehicle["latitude"] + radius * math.sin(angle), 5)
    yield None, None
