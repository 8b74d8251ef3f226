"""A what-if as a page that opens offline: funded ratios and bills, before and after."""

from html import escape
from pathlib import Path

from plotly.graph_objects import Scatter
from plotly.subplots import make_subplots

from warehouse.errors import PensionsError
from warehouse.what_if import Comparison
from warehouse.what_if.printing import notes

_COLOURS = {"Base": "23,57,92", "Scenario": "196,85,45"}


def write_chart(comparison: Comparison, path: Path) -> None:
    has_rate = comparison.base.percentiles["employer_rate_p50"].is_not_null().all()
    panels = [
        ("Funded ratio, with market assets", "funded_ratio_{}", ".0%"),
        ("Employer's payment, over payroll", "employer_rate_{}", ".0%")
        if has_rate
        else ("Employer's payment", "employer_cost_{}_usd", "$,.0f"),
    ]
    figure = make_subplots(cols=2, subplot_titles=[title for title, _, _ in panels])
    for column, (_, measure, digits) in enumerate(panels, 1):
        for name, case in (("Base", comparison.base), ("Scenario", comparison.scenario)):
            years = case.percentiles["year"].to_list()
            low, median, high = (
                case.percentiles[measure.format(rank)].to_list() for rank in ("p25", "p50", "p75")
            )
            band = Scatter(
                x=years + years[::-1],
                y=low + high[::-1],
                name=f"{name}: half of paths",
                mode="none",
                fill="toself",
                fillcolor=f"rgba({_COLOURS[name]},0.15)",
                hoverinfo="skip",
            )
            line = Scatter(
                x=years, y=median, name=f"{name}: median", line_color=f"rgb({_COLOURS[name]})"
            )
            for trace in (band, line):
                figure.add_trace(trace.update(showlegend=column == 1), row=1, col=column)
        figure.update_yaxes(tickformat=digits, rangemode="tozero", col=column)
    title, *rest = (escape(line, quote=False) for line in notes(comparison))
    figure.update_xaxes(title="Years from today")
    figure.update_layout(
        title={"text": title, "subtitle": {"text": " ".join([*rest[:2], "It is not a forecast."])}},
        template="simple_white",
        margin_t=130,
        hovermode="x",
        legend={"orientation": "h", "y": -0.15},
    )
    try:
        figure.write_html(path, config={"displaylogo": False})
    except OSError as error:
        raise PensionsError(f"{path} cannot be written: {error.strerror}.") from None
