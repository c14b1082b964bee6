"""The manual's plots of observed beside modelled."""

from pathlib import Path

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter

MODEL, FITTED, WITHHELD = "#0072B2", "#555555", "#D55E00"
#: Anything less is drawn at this on a logarithmic axis.
FLOOR = 0.1


def year(dates: "pd.Series[pd.Timestamp]") -> "pd.Series[float]":
    return dates.dt.year + (dates.dt.dayofyear - 1) / 365.25


def dress(axes: Axes, title: str, logarithmic: str) -> None:
    axes.set_title(title, fontsize=10, loc="left")
    axes.spines[["top", "right"]].set_visible(False)
    for name, axis, scale in (("x", axes.xaxis, axes.set_xscale), ("y", axes.yaxis, axes.set_yscale)):
        if name in logarithmic:
            scale("log")
            axis.set_minor_formatter(NullFormatter())
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))


def through_time(axes: Axes, seen: pd.DataFrame, path: pd.DataFrame) -> None:
    low, median, high = (path[column].clip(lower=FLOOR) for column in ("low", "modelled", "high"))
    axes.fill_between(year(path.date), low, high, color=MODEL, alpha=0.2, linewidth=0, label="90% of replicates")
    axes.plot(year(path.date), median, color=MODEL, label="median")
    for part, colour in (("fitted", FITTED), ("withheld", WITHHELD)):
        own = seen[seen.part == part]
        axes.plot(year(own.date), own.observed.clip(lower=FLOOR), "o", color=colour, markersize=4, label=part)
    axes.xaxis.set_major_locator(MaxNLocator(nbins=5, integer=True))


def of(rows: pd.DataFrame, area: str, quantity: str) -> pd.DataFrame:
    return rows[(rows.area == area) & (rows.quantity == quantity)].sort_values("date")


def save(figure: Figure, path: Path) -> None:
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=4, frameon=False)
    figure.savefig(path, dpi=100)


def collapse(seen: pd.DataFrame, months: pd.DataFrame, path: Path) -> None:
    figure = Figure((10, 3.6), layout="constrained")
    seed, market, catch = figure.subplots(1, 3)
    for axes, name in ((seed, "seed"), (market, "market")):
        through_time(axes, of(seen, "Cat Point", f"{name}_per_m2"), of(months, "Cat Point", f"{name}_per_m2"))
        dress(axes, f"Cat Point: {name} oysters per m²", "y")
    trips = of(seen, "bay", "meat_kg_per_trip")
    through_time(catch, trips, trips)
    dress(catch, "Franklin County: kg of meat per trip", "")
    save(figure, path)


def doses(seen: pd.DataFrame, months: pd.DataFrame, path: Path) -> None:
    figure = Figure((10, 6.4), layout="constrained")
    grid = figure.subplots(3, 5, sharex=True, sharey="row")
    months = months[year(months.date).between(2015, 2020)]
    rows = (("live_per_m2", "Live oysters per m²"), ("drills_per_m2", "Drills per m²"), ("reef_mass_kg_per_m2", "Exposed kg per m²"))
    for row, (quantity, label) in enumerate(rows):
        grid[row, 0].set_ylabel(label)
        for axes, dose in zip(grid[row], range(0, 500, 100), strict=True):
            through_time(axes, of(seen, f"Dose {dose}", quantity), of(months, f"Dose {dose}", quantity))
            dress(axes, "" if row else f"{dose} yd³/acre", "" if row else "y")
            axes.set_xticks([2015, 2017, 2019])
    save(figure, path)


def scatters(seen: pd.DataFrame, path: Path) -> None:
    figure = Figure((10, 6.8), layout="constrained")
    panels = (
        (["2015 shell"], "seed_per_m2", "2015 shell: seed per m²", "xy"),
        (["2017 limerock"], "seed_per_m2", "2017 rock: seed per m²", "xy"),
        (["Maine growth"], "mean_height_mm", "Maine: mean height, mm", ""),
        (["Maryland Dermo"], "dermo_prevalence", "Maryland: Dermo prevalence", ""),
        (["Georgia"], "dermo_prevalence", "Georgia: Dermo prevalence", ""),
        (["North Carolina"], "market_per_m2", "North Carolina: market per m²", "xy"),
    )
    for axes, (sets, quantity, title, logarithmic) in zip(figure.subplots(2, 3).flat, panels, strict=True):
        rows = seen[seen.set.isin(sets) & (seen.quantity == quantity)]
        drawn = rows[["observed", "modelled", "low", "high"]].clip(lower=FLOOR if logarithmic else 0)
        ends = [drawn.min().min(), drawn.max().max()]
        axes.plot(ends, ends, color=FITTED, linewidth=0.8, label="agreement")
        axes.vlines(drawn.observed, drawn.low, drawn.high, color=MODEL, alpha=0.25, label="90% interval")
        for part, colour in (("fitted", FITTED), ("withheld", WITHHELD)):
            own = drawn[rows.part == part]
            axes.plot(own.observed, own.modelled, "o", color=colour, markersize=4, label=part)
        axes.set(xlabel="Observed", ylabel="Modelled")
        dress(axes, title, logarithmic)
    save(figure, path)


def draw(seen: pd.DataFrame, months: pd.DataFrame, folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    collapse(seen, months, folder / "collapse.png")
    doses(seen, months, folder / "doses.png")
    scatters(seen, folder / "sites.png")
