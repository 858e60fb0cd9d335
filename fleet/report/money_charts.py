"""The sizing report's charts of money."""

from collections.abc import Iterator
from itertools import accumulate

from django.utils.translation import gettext as _

from fleet.report.stored import Stored
from simcore.pages import formats
from simcore.reports import charts
from simcore.reports.charts import ACCENT, INK, MUTED, SECOND, THIRD, Chart

WHOLE = ",.0f"


def all_of(stored: Stored) -> Iterator[Chart]:
    if len(stored.result["candidates"]) > 1:
        yield _cost_against_size(stored)
    yield _where_the_money_goes(stored)
    yield _cash_flow(stored)
    if stored.result["search"]:
        yield _evaluations(stored)
        yield _convergence(stored)


def _cost_title(stored: Stored) -> str:
    return _("Total cost (%(currency)s)") % {"currency": stored.symbol}


def _best(stored: Stored) -> charts.Trace:
    best, star = stored.best, {"symbol": "star", "size": 16}
    return charts.points(
        _("Best pack"), [best["cells"]], [round(best["total_cost"])], INK, marker=star, yhoverformat=WHOLE
    )


def _cost_against_size(stored: Stored) -> Chart:
    cells, costs = stored.of_each_candidate("cells"), [round(cost) for cost in stored.of_each_candidate("total_cost")]
    diesel = [round(stored.best["baseline_cost"])] * len(cells)
    traces = [
        charts.line(_("With a battery"), cells, costs, mode="lines+markers", marker={"size": 4}, yhoverformat=WHOLE),
        charts.line(_("Diesel only"), cells, diesel, SECOND, line={"dash": "dash"}, yhoverformat=WHOLE),
        charts.line(
            _("Replacements"), cells, stored.of_each_candidate("replacements"), THIRD, yaxis="y2", line={"shape": "hvh"}
        ),
        _best(stored),
    ]
    layout = charts.stacked_axes(_("Cells"), _cost_title(stored), _("Replacements"), weights=(3, 1))
    most = max(stored.of_each_candidate("replacements"))
    layout["yaxis2"] |= {"range": [-0.3, most + 0.7], "dtick": 1 + most // 4}
    layout["xaxis"] |= {"tickformat": WHOLE}
    caption = _(
        "Discounted to the day of purchase. Any teeth in the curve come from replacements falling on whole months."
    )
    return Chart(_("Total cost against size"), traces, layout, caption, wide=True, tall=True)


def _where_the_money_goes(stored: Stored) -> Chart:
    best = stored.best
    steps = {
        _("Diesel only"): best["baseline_cost"],
        _("Diesel saved"): -best["energy_value"],
        _("Pack"): best["pack_cost"],
        _("Converter"): best["converter_cost"],
        _("Replacements"): best["replacement_cost"],
        _("Life left"): -best["residual_value"],
        _("With a battery"): best["total_cost"],
    }
    trace = {
        "type": "waterfall",
        "name": "",
        "x": list(steps),
        "y": [round(amount) for amount in steps.values()],
        "measure": ["absolute", *["relative"] * (len(steps) - 2), "absolute"],
        "text": [charts.text(formats.short(amount)) for amount in steps.values()],
        "textposition": "outside",
        "cliponaxis": False,
        "hovertemplate": "%{x}: %{text}<extra></extra>",
        "increasing": {"marker": {"color": SECOND}},
        "decreasing": {"marker": {"color": ACCENT}},
        "totals": {"marker": {"color": MUTED}},
        "connector": {"line": {"color": MUTED, "width": 1}},
    }
    layout = {"yaxis": charts.axis(_cost_title(stored)), "hovermode": "closest"}
    return Chart(
        _("Where the money goes"), [trace], layout, _("From the cost of diesel alone to the cost with this pack.")
    )


def _cash_flow(stored: Stored) -> Chart:
    flow = [round(amount) for amount in [-stored.best["investment"], *stored.detail["months"]["cash_flow"]]]
    traces = [charts.line(_("Cash flow"), list(range(len(flow))), flow, fill="tozeroy", yhoverformat=WHOLE)]
    if months := stored.best["replacement_months"]:
        at_months = [flow[month] for month in months]
        traces.append(
            charts.points(_("Replacement"), months, at_months, SECOND, marker={"symbol": "diamond", "size": 10})
        )
    if (payback := stored.best["payback_month"]) is not None:
        traces.append(charts.points(_("Payback"), [payback], [flow[payback]], INK, marker={"size": 9}))
    layout = charts.axes(_("Month"), _("Cumulative (%(currency)s)") % {"currency": stored.symbol})
    return Chart(
        _("Cumulative cash flow"), traces, layout, _("Discounted, and without the value of the life left at the end.")
    )


def _evaluations(stored: Stored) -> Chart:
    tried = stored.result["search"]["evaluations"]
    trace = charts.points(
        _("Evaluated"),
        [pack["cells"] for pack in tried],
        [round(pack["total_cost"]) for pack in tried],
        mode="markers+text",
        text=[str(order) for order in range(1, len(tried) + 1)],
        textposition="top center",
    )
    layout = charts.axes(_("Cells"), _cost_title(stored), hovermode="closest")
    return Chart(_("The search’s evaluations"), [trace, _best(stored)], layout, _("Numbered in the order tried."))


def _convergence(stored: Stored) -> Chart:
    costs = [round(pack["total_cost"]) for pack in stored.result["search"]["evaluations"]]
    order = list(range(1, len(costs) + 1))
    traces = [
        charts.points(_("Evaluated"), order, costs, MUTED),
        charts.line(_("Lowest so far"), order, list(accumulate(costs, min)), line={"shape": "hv"}),
    ]
    caption = _("A search can miss the best pack. Trying every pack cannot.")
    return Chart(_("The search’s convergence"), traces, charts.axes(_("Evaluation"), _cost_title(stored)), caption)
