"""Each aim, what the model and the naive forecast make of it, and the verdict."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import pandas as pd

#: Where an aim gives no share of the surveys, it is held to this one.
MOST = 0.75
#: The mean height at which Maine's withheld site began, as in maine.toml.
MAINE_START_MM = 45.29

#: What a column of forecasts comes to, in words, and whether that meets the aim.
Test = Callable[[pd.DataFrame, str], tuple[str, bool | None]]


@dataclass
class Aim:
    case: str
    words: str
    rows: pd.DataFrame
    test: Test
    #: Whether the observations themselves can be put to the test.
    describes: bool = True

    def line(self) -> str:
        found, is_met = self.test(self.rows, "modelled")
        observed = self.test(self.rows, "observed")[0] if self.describes and "observed" in self.rows else ""
        naive = self.test(self.rows, "naive")[0] if "naive" in self.rows and self.rows.naive.notna().all() else ""
        inside = f"{self.rows.inside_90.astype(float).mean():.0%} of {len(self.rows)}" if "inside_90" in self.rows else ""
        verdict = {True: "Met", False: "**Missed**", None: "Reported"}[None if is_met is None else bool(is_met)]
        return f"| {self.case} | {self.words} | {observed} | {found} | {naive} | {inside} | {verdict} |"


def figure(value: float) -> str:
    return f"{float(f'{value:.2g}'):g}"


def listed(values: "pd.Series[float]", form: Callable[[float], str] = figure) -> str:
    return ", ".join(form(value) for value in values)


def ratio(rows: pd.DataFrame, column: str) -> "pd.Series[float]":
    return (rows[column] + rows.least) / (rows.observed + rows.least)


def mostly(is_close: Callable[[pd.DataFrame, str], "pd.Series[bool]"]) -> Test:
    def test(rows: pd.DataFrame, column: str) -> tuple[str, bool]:
        close = is_close(rows, column)
        return f"{close.sum()} of {len(close)}", close.mean() >= MOST

    return test


def within(low: float, high: float) -> Test:
    return mostly(lambda rows, column: ratio(rows, column).between(low, high))


def by_dose(rows: pd.DataFrame, column: str) -> "pd.Series[float]":
    return rows.groupby("treatment")[column].mean()


def left(rows: pd.DataFrame, column: str, by: str) -> "pd.Series[float]":
    """For each value of `by`, the mean of its last survey over that of its first."""
    means = rows.groupby([by, "survey"]).agg(date=("date", "median"), value=(column, "mean")).sort_values("date")
    return means.groupby(by).value.last() / means.groupby(by).value.first()


def fall(rows: pd.DataFrame, column: str) -> tuple[str, bool]:
    ends = rows[rows.date.isin([pd.Timestamp("2011-09-26"), pd.Timestamp("2012-11-22")])]
    market, seed = 1 - left(ends.assign(survey=ends.date), column, "quantity")
    return f"{seed:.0%}, {market:.0%}", min(seed, market) > 0.5


def order(rows: pd.DataFrame, column: str) -> tuple[str, bool]:
    means = by_dose(rows, column)
    return listed(means), bool((means.diff().dropna() > 0).all())


def lost(rows: pd.DataFrame, column: str) -> tuple[str, bool]:
    shares = 1 - left(rows, column, "treatment")
    return listed(shares, "{:.0%}".format), bool((shares > 0.9).all())


def mean_within(factor: float) -> Test:
    def test(rows: pd.DataFrame, column: str) -> tuple[str, bool]:
        return figure(rows[column].mean()), 1 / factor <= rows[column].mean() / rows.observed.mean() <= factor

    return test


def few(rows: pd.DataFrame, column: str) -> tuple[str, bool]:
    means = rows.groupby("set")[column].mean()
    return listed(means), bool((means < 10).all())


def kept(rows: pd.DataFrame, column: str) -> tuple[str, bool]:
    shell, rock = left(rows, column, "set")
    return f"{shell:.0%}, {rock:.0%}", shell < 0.75 and rock > 0.85


def ranks(rows: pd.DataFrame, column: str) -> tuple[str, None]:
    sites = rows.groupby(["set", "area"])[["observed", column]].mean().round(6).groupby("set").rank()
    if sites[column].groupby("set").nunique().min() == 1:
        return "None", None
    return ", ".join(f"{own.observed.corr(own[column]):.2f}" for _, own in sites.groupby("set")), None


def gain(rows: pd.DataFrame, column: str) -> tuple[str, bool]:
    found, observed = (rows.sort_values("date")[name].iloc[-1] - MAINE_START_MM for name in (column, "observed"))
    return f"{found:.1f}", abs(found / observed - 1) <= 0.3


def aims(seen: pd.DataFrame, months: pd.DataFrame) -> Iterator[Aim]:
    def of(sets: str | list[str], *quantities: str) -> pd.DataFrame:
        rows = seen[(seen.part == "withheld") & seen.set.isin([sets] if isinstance(sets, str) else sets)]
        return rows[rows.quantity.isin(quantities)]

    seed, market, live, mass = "seed_per_m2", "market_per_m2", "live_per_m2", "reef_mass_kg_per_m2"
    case = "Cat Point, 2010 to 2012"
    yield Aim(case, "Seed within a factor of 2", of("Cat Point", seed), within(1 / 2, 2), False)
    yield Aim("", "Market oysters within a factor of 2", of("Cat Point", market), within(1 / 2, 2), False)
    yield Aim("", "Seed and market each fall by over half, September 2011 to November 2012", of("Cat Point", seed, market), fall)
    old = seen[(seen.set == "Cat Point") & (seen.quantity == market) & (seen.part == "fitted")].observed.mean()
    late = months[(months.area == "Cat Point") & (months.quantity == market) & (months.date.dt.year == 2019)]
    words = "No recovery: market oysters in 2019 under a quarter of their old mean"
    yield Aim("", words, late.assign(naive=old), lambda rows, at: (figure(rows[at].mean()), rows[at].mean() < old / 4))

    doses = of("Shell doses", live)
    yield Aim("Doses of 100, 300 and 400", "Mean live oysters rise with the dose", doses, order)
    yield Aim("", "Live oysters within a factor of 3", doses, within(1 / 3, 3), False)
    yield Aim("", "The same, bar by bar", of("Shell doses by bar", live), within(1 / 3, 3), False)
    yield Aim("", "Over 90% lost in four years", doses, lost)
    yield Aim("", "Exposed mass within 35%", of("Shell doses", mass), within(0.65, 1.35), False)

    both = ["2015 shell", "2017 limerock"]
    yield Aim("2015 shell; 2017 rock", "Shell's mean seed within a factor of 3", of(both[0], seed), mean_within(3))
    yield Aim("", "Rock's mean seed within a factor of 3", of(both[1], seed), mean_within(3))
    yield Aim("", "Under 10 market oysters on each", of(both, market), few)
    yield Aim("", "Shell keeps under 75% of its mass, and rock over 85%", of(both, mass), kept)
    yield Aim("", "Rank correlation of seed across the sites of each", of(both, seed), ranks, False)

    catch = of("Catch per trip", "meat_kg_per_trip")
    yield Aim("Catch per trip, 2010 to 2017", "Within 40%", catch, within(0.6, 1.4), False)

    near = mostly(lambda rows, column: (rows[column] - rows.observed).abs() <= 0.2)
    yield Aim("Maine, outer site", "Height gained, mm, within 30%", of("Maine growth", "mean_height_mm"), gain)
    yield Aim("Maryland, two rivers", "Dermo within 0.2", of("Maryland Dermo", "dermo_prevalence"), near, False)
    yield Aim("Georgia (plausibility)", "Dermo within 0.2", of("Georgia", "dermo_prevalence"), near, False)
    case = "North Carolina (plausibility)"
    yield Aim(case, "Market oysters within a factor of 2", of("North Carolina", market), within(1 / 2, 2), False)


def table(seen: pd.DataFrame, months: pd.DataFrame) -> str:
    head = ["| Withheld | Aim | Observed | Model | Naive | Inside the 90% interval | Verdict |", "|---" * 7 + "|"]
    return "\n".join([*head, *(aim.line() for aim in aims(seen, months))])
