"""The figures of "Your own data", and its upload form. A reader's text is only ever text here."""

import base64
import tempfile
from collections.abc import Callable, Mapping
from html import escape
from pathlib import Path
from typing import Any

import numpy as np
from IPython.display import display
from matplotlib.font_manager import FontProperties, findfont, get_font

from tbs import plots
from tbs._checks import non_negative, positive
from tbs._model import PERIODS_PER_YEAR
from tbs._result import readable
from tbs.demand import Histories, read_demand
from tbs.planning import Backtest, Plan, Portfolio

__all__ = [
    "backtest",
    "choose",
    "portfolio_figure",
    "portfolio_table",
    "say",
    "terms",
    "upload_form",
]

_ROWS, _NAMED = 30, 12
_RIVALS = {
    "holding_cost": "holding_rate",
    "backlog_cost": "service_level",
    "nearshore_rate": "capacity_ratio",
}
_COLUMNS: dict[str, tuple[str, Callable[[Any], str]]] = {
    "item": ("Item", str),
    "offshore_share": ("Offshore share", "{:.0%}".format),
    "offshore_rate": ("Offshore order", readable),
    "base_stock": ("Base stock", readable),
    "brownian_base_stock": ("Brownian base stock", lambda value: f"{value:z,.0f}"),
    "saving_vs_single": ("Saving per period", readable),
    "remarks": ("Remarks", str),
}


def say(text: str) -> None:
    """Display a sentence, with nothing in it read as markup or mathematics."""
    _display(f"<p>{escape(text)}</p>", text)


def terms(
    histories: Histories,
    *,
    transit_days: tuple[float, float],
    others: Mapping[str, Any],
    **given: Any,
) -> dict[str, Any]:
    """Arguments for `plan_all`: transit in the file's periods, and `others` in place of rivals."""
    every = next((history.every for history in histories.values()), None)
    year = others.get("periods_per_year") or given.get("periods_per_year")
    year = year or PERIODS_PER_YEAR.get(every or "")
    if year is None:
        raise ValueError(
            "the file does not say how long its periods are: set periods_per_year, such as 52"
        )
    for source, days in zip(("nearshore", "offshore"), transit_days, strict=True):
        days = non_negative(f"{source}_transit_days", days)
        given[f"{source}_transit_time"] = days * positive("periods_per_year", year) / 365.25
    replaced = {_RIVALS.get(name) for name in others}
    return {name: value for name, value in given.items() if name not in replaced} | dict(others)


def choose(portfolio: Portfolio, item: object) -> Plan | None:
    """The plan of the named item or, with no name, the first."""
    if item == "":
        return next(iter(portfolio.values()), None)
    if (name := str(item)) in portfolio.skipped:
        say(f"{name} cannot be planned: {portfolio.skipped[name]}")
        return None
    if name not in portfolio:
        raise ValueError(
            f"item must be one of the file's, such as {[*portfolio][:5]}, got {name!r}"
        )
    return portfolio[name]


def backtest(plan: Plan | None) -> Backtest | None:
    """Run and display a plan's back-test, or say why there is none."""
    if plan is None:
        return None
    for note in plan.history.notes:
        say(note)
    try:
        test = plan.backtest()
    except ValueError as error:
        say(f"There is no back-test: {error}.")
        return None
    _backtest_figure(plan, test)
    display(test)
    return test


def _backtest_figure(plan: Plan, test: Backtest) -> None:
    """Draw a history with the part that was held out, and the stock replayed on that part."""
    history, cut = plan.history, len(test.plan.history)
    edges = np.arange(len(history) + 1)
    fig, (top, bottom) = plots.figure(2, 1, height=4.8, sharex=True)
    top.stairs(history.quantities, edges, fill=True, color="0.78", label="Demand")
    order = [test.plan.offshore_rate] * 2
    top.plot([cut, edges[-1]], order, label="Offshore order", **plots.line("offshore"))
    bottom.axhline(0, color="0.2", linewidth=0.8)
    bottom.plot(
        cut + np.array(test.times), test.net_inventory, label="Net inventory", **plots.line("first")
    )
    bottom.plot(
        [cut, edges[-1]], [test.plan.base_stock] * 2, label="Base stock", **plots.line("reference")
    )
    bottom.text(
        cut / 2,
        0.5,
        "used to fit the plan",
        ha="center",
        color="0.35",
        transform=bottom.get_xaxis_transform(),
    )
    ticks = np.unique(np.linspace(0, len(history) - 1, 5).round().astype(int))
    bottom.set_xticks(ticks + 0.5, [_label(history.periods[i]) for i in ticks], parse_math=False)
    top.set_ylabel(f"Units per {history.every or 'period'}")
    bottom.set(ylabel="Units", xlim=(0, edges[-1]))
    plots.legend(fig, columns=4)
    plots.show(
        fig,
        caption=f"A plan made from the first {cut} periods, replayed on the last "
        f"{len(test.demand)} "
        "with each period's demand spread evenly.",
        alt="Above: demand by period, and the constant offshore order. Below: net inventory over "
        "the later periods, beside the base stock.",
    )


def portfolio_figure(portfolio: Portfolio) -> None:
    """Draw each planned item's offshore share against its variability."""
    if not portfolio:
        say("No item could be planned, so there is nothing to draw.")
        return
    fig, ax = plots.figure()
    few = len(portfolio) <= _NAMED
    named: list[tuple[float, float, str]] = []
    ax.axhline(0.75, label="Three quarters", **plots.line("reference"))
    for warned, role, label in [(False, "first", "No warning"), (True, "third", "With a warning")]:
        plans = [plan for plan in portfolio.values() if bool(plan.warnings) == warned]
        x = [plan.model.demand_cv / plan.model.demand_rate**0.5 for plan in plans]
        y = [plan.offshore_share for plan in plans]
        if plans:
            ax.plot(
                x,
                y,
                label=label,
                alpha=1 if few else 0.4,
                markersize=6 if few else 3,
                **plots.points(role),
            )
        for plan, *point in zip(plans, x, y, strict=True) if few else []:
            ax.vlines(point[0], *plan.share_range, color=plots.line(role)["color"], linewidth=1)
            named.append((point[1], point[0], _label(plan.history.name)))
    # Names keep to their points' order, but at least a line apart.
    (bottom, top), last = ax.get_ylim(), np.inf
    for share, spread, name in sorted(named, reverse=True):
        last = min(share, last - (top - bottom) / 18)
        ax.text(spread, last, f"  {name}", size=9, va="center", parse_math=False)
    ax.margins(x=0.12)
    ax.set(xlabel="Long-run standard deviation of demand, over its mean", ylabel="Offshore share")
    plots.percent(ax.yaxis)
    plots.legend(fig)
    plots.show(
        fig,
        caption=f"The best offshore share of each of {len(portfolio):,} items."
        + (" Lines are 90% bootstrap ranges." if few else ""),
        alt="A scatter plot of offshore share against the variability of demand, one point per "
        "item.",
    )


def portfolio_table(portfolio: Portfolio) -> None:
    """Display the main columns for the first items."""
    frame = portfolio.table()
    frame["remarks"] = frame["reason"] + frame["warnings"]
    shown = frame.head(_ROWS).reindex(columns=list(_COLUMNS))
    for name, (_, form) in _COLUMNS.items():
        shown[name] = shown[name].map(form, na_action="ignore")
    shown = shown.fillna("").rename(columns={name: x for name, (x, _) in _COLUMNS.items()})
    _display(shown.to_html(index=False, border=0), shown.to_string(index=False))
    if len(frame) > _ROWS:
        say(f"These are the first {_ROWS} of {len(frame):,} items.")


def upload_form(report: Callable[[Histories], Portfolio], **options: Any) -> Any:
    """A button that reads a chosen file with `tbs.read_demand(**options)`, and calls `report`."""
    import ipywidgets as widgets

    button = widgets.FileUpload(accept=".csv,.tsv,.txt,.xlsx", description="Sales file")
    output = widgets.Output()

    def chosen(change: dict[str, Any]) -> None:
        files = change["new"]  # A dict before ipywidgets 8, which Colab still has.
        for file in files.values() if isinstance(files, dict) else files:
            output.clear_output()
            with output:
                try:
                    _offer(report(read_demand(bytes(file["content"]), **options)))
                except ValueError as error:
                    say(f"This file could not be used: {error}")

    button.observe(chosen, names="value")
    return widgets.VBox([button, output])


def _offer(portfolio: Portfolio) -> None:
    """A link that downloads the plans, since an upload has no folder to save beside."""
    with tempfile.TemporaryDirectory() as folder:
        content = base64.b64encode(portfolio.save(Path(folder, "plans.xlsx")).read_bytes()).decode()
    address = f"data:application/octet-stream;base64,{content}"
    _display(f'<a download="plans.xlsx" href="{address}">Download the plans (xlsx)</a>', "")


def _label(text: str) -> str:
    """Text that fits a chart, with a box for any character that the chart's font lacks."""
    font = get_font(findfont(FontProperties()))
    kept = "".join(char if font.get_char_index(ord(char)) else "□" for char in text)
    return kept if len(kept) <= 20 else f"{kept[:19]}…"


def _display(html: str, text: str) -> None:
    markup = f'<div class="tex2jax_ignore mathjax_ignore">{html}</div>'
    display({"text/html": markup, "text/plain": text}, raw=True)
